import { render } from 'preact';
import { App } from './app.tsx';
import { keepFocusInPage } from './lib/focus.ts';

keepFocusInPage();
render(<App />, document.body);
