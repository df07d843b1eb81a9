import './host/no-eval';
import './styles/theme.css';
import './styles/controls.css';
import './styles/layout.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import { LIGHT } from '#shared/figures/theme';
import AppShell from './app/AppShell.vue';
import { useNoticeStore } from './stores/notices';

const app = createApp(AppShell).use(createPinia());

// Whatever fails, the user is told: a handler needs no try and catch of its own.
const notices = useNoticeStore();
app.config.errorHandler = notices.error;
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  notices.error(event.reason);
});

// A canvas does not wait for a font, and charts keep the text widths that they first measured.
const fonts = [400, 600].map((weight) => document.fonts.load(`${weight} 12px ${LIGHT.fontFamily}`));
void Promise.allSettled(fonts).then(() => app.mount('#app'));
