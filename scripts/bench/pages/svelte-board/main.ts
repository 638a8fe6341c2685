import { mount } from 'svelte';
import App from './App.svelte';
import { Scorer } from './score';

mount(App, {
  target: document.querySelector('#app')!,
  props: { startingPoints: new Scorer().scoreTitle('start').totalPoints },
});
