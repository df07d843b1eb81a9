<script setup lang="ts">
import * as z from 'zod';
import { useSessionStore } from '../stores/session';
import { useKeptFocus } from './kept-focus';

/** A section that stays open or closed from one recording to the next. */
const props = defineProps<{ name: string; title: string; count: number }>();
const isOpen = useSessionStore().viewPreference(`clinical.${props.name}`, z.boolean(), false);
useKeptFocus();
</script>

<template>
  <details :open="isOpen">
    <summary @click.prevent="isOpen = !isOpen">
      {{ title }} <span v-if="count > 0" class="badge">{{ count }}</span>
    </summary>
    <slot v-if="isOpen" />
  </details>
</template>
