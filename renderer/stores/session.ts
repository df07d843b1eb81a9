import { usePreferredDark } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watchEffect, type WritableComputedRef } from 'vue';
import * as z from 'zod';
import type { JobProgress } from '#shared/api/events';
import type { Preferences, SessionState } from '#shared/api/session';
import { DARK, LIGHT } from '#shared/figures/theme';
import { call, onServiceEvent } from '../host/service';

export type ViewName = 'table' | 'trace' | 'groups' | 'cohort' | 'team' | 'export';

export const useSessionStore = defineStore('session', () => {
  /** Null until the service has answered. */
  const state = shallowRef<SessionState | null>(null);
  const preferences = shallowRef<Preferences>({ annotator: '', blind: false, view: {} });
  const view = ref<ViewName>('table');
  const jobs = shallowRef<JobProgress[]>([]);
  /** Why the open study takes no changes for now. */
  const paused = ref<string | null>(null);
  /** The open study was made for a blind annotator. */
  const blindedCopy = ref(false);
  /** Whom that copy is for. They hold for as long as it is open, whatever the preference. */
  const copyAnnotator = ref<string | null>(null);

  async function refresh(): Promise<void> {
    const next = await call('session.state', null);
    preferences.value = next.preferences;
    state.value = next;
    paused.value = next.study?.paused ?? null;
  }

  /** Who is at work, and whether they are blind, changes only once the service has taken note of it. */
  async function prefer({ view, ...viewer }: Partial<Preferences>): Promise<void> {
    if (view) preferences.value = { ...preferences.value, view: { ...preferences.value.view, ...view } };
    await call('session.prefer', { ...viewer, ...(view && { view }) });
    if (Object.keys(viewer).length > 0) preferences.value = { ...preferences.value, ...viewer };
  }

  /** A choice of a view, remembered on this machine. Replace the value to change it. */
  function viewPreference<Value>(
    key: string,
    schema: z.ZodType<Value>,
    fallback: Value,
  ): WritableComputedRef<Value> {
    const stored = computed(() => preferences.value.view[key]);
    return computed({
      get: () => schema.safeParse(stored.value).data ?? fallback,
      set: (value) => void prefer({ view: { [key]: value } }),
    });
  }

  const appearance = viewPreference('appearance', z.enum(['system', 'light', 'dark']), 'system');
  const systemIsDark = usePreferredDark();
  const dark = computed(() =>
    appearance.value === 'system' ? systemIsDark.value : appearance.value === 'dark',
  );
  watchEffect(() => document.documentElement.classList.toggle('dark', dark.value));

  onServiceEvent('session', () => void refresh());
  onServiceEvent('pause', ({ reason }) => (paused.value = reason));
  onServiceEvent('job', ({ job }) => {
    const others = jobs.value.filter(({ id }) => id !== job.id);
    jobs.value = job.finished ? others : [...others, job].sort((a, b) => a.id - b.id);
  });
  void refresh();

  return {
    state,
    view,
    jobs,
    paused,
    blindedCopy,
    copyAnnotator,
    appearance,
    dark,
    figureTheme: computed(() => (dark.value ? DARK : LIGHT)),
    annotator: computed(() => copyAnnotator.value ?? preferences.value.annotator),
    blind: computed(() => preferences.value.blind || blindedCopy.value),
    prefer,
    viewPreference,
  };
});
