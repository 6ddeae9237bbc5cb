import './review/word-file.ts';
import './review/workbench.ts';
import './review/editor.ts';
