<script setup lang="ts">
import { X } from '@lucide/vue';
import { FIGO_CLASSES, FIGO_REASONS } from '#shared/study/tables';
import { useVerdict } from './verdict';

const { stretch, figo, reasons, classified, takesReasons, review, progress, ...verdict } = useVerdict();
</script>

<template>
  <div class="stack small">
    <div
      class="row classes"
      role="group"
      :aria-label="`FIGO class of the ${stretch ? 'stretch' : 'recording'}`"
    >
      <h3 class="grow">{{ stretch ? 'Stretch' : 'FIGO' }}</h3>
      <button
        v-for="(name, index) in FIGO_CLASSES"
        :key="name"
        :aria-pressed="figo === name"
        @click="verdict.classify(name)"
      >
        {{ name }} <kbd aria-hidden="true">{{ index + 1 }}</kbd>
      </button>
      <button
        class="icon"
        aria-label="Clear the class"
        title="Clear the class"
        :disabled="!classified"
        @click="verdict.clearClass"
      >
        <X />
      </button>
    </div>
    <fieldset class="reasons" aria-label="Reasons for the class" :disabled="!takesReasons">
      <label
        v-for="(reason, index) in FIGO_REASONS"
        :key="reason"
        class="row check"
        :class="{ muted: !takesReasons }"
      >
        <input type="checkbox" :checked="reasons.includes(reason)" @change="verdict.toggleReason(reason)" />
        <span class="truncate">{{ reason }}</span>
        <kbd aria-hidden="true">{{ 4 + index }}</kbd>
      </label>
    </fieldset>
    <div class="row done">
      <label class="row check">
        <input type="checkbox" :checked="!!review" @change="verdict.toggleReviewed" />
        <b>Reviewed</b> <kbd aria-hidden="true">R</kbd>
      </label>
      <span class="muted grow truncate">{{ progress.done }} of {{ progress.total }} done</span>
      <button @click="verdict.openNext">Next unlabelled <kbd aria-hidden="true">U</kbd></button>
    </div>
  </div>
</template>

<style scoped>
.classes,
.check {
  gap: 4px;
}

.classes > h3 {
  min-width: max-content;
}

.classes > button:not(.icon) {
  gap: 3px;
  padding-inline: 4px;
}

.reasons {
  display: grid;
  grid-auto-flow: column;
  grid-template: repeat(3, auto) / auto auto;
}

.check input {
  margin-block: 0;
}

.reasons kbd {
  border-color: transparent;
}

.done {
  margin-top: auto;
}
</style>
