import { expect, test } from 'vitest';
import { loadStemmer } from './stemmer.ts';

const stemmer = await loadStemmer('ru');
const match = (a, b) => stemmer.stem(a) === stemmer.stem(b) && stemmer.areForms(a, b);

test.each([
  'запись записи записью записей записям записями записях',
  'канал канала каналу каналом каналы каналов',
  'экран экрана экране экраны',
  'система системы систем системой',
  'профиль профиля профили профилей',
  'режим режима режимы',
  'архив архива архивов',
  'приложение приложения приложений приложением приложениях',
  'список списка списки списков',
  'настройка настройки настроек',
  'окно окна окон',
  'день дня дней',
  'отчёт отчета отчёты',
  'учётная учётной учетную учётных',
  'сохранить сохранил сохраните',
])('%s are forms of one word', (forms) => {
  const [first, ...others] = forms.split(' ');
  expect(others.filter((other) => !match(first, other))).toEqual([]);
});

test.each(['запись запас', 'запись записка', 'канал канат', 'система сестра', 'сеть сто', 'дом дам', 'окно кино'])(
  '%s are different words',
  (words) => expect(match(...words.split(' '))).toBe(false),
);
