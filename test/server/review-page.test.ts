// The review in real browsers. Its tests run as one file, so that they share a browser and their servers.
import './page/review/word-file.ts';
import './page/review/list.ts';
import './page/review/editor.ts';
