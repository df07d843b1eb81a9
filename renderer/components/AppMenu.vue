<script setup lang="ts">
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuSeparator,
  DropdownMenuTrigger,
} from 'reka-ui';

export type MenuItem = { label: string; disabled?: boolean; run(): unknown } | 'separator';

/** The slot holds the button that opens it. */
const { align = 'start' } = defineProps<{ items: MenuItem[]; align?: 'start' | 'end' }>();
</script>

<template>
  <DropdownMenuRoot :modal="false">
    <DropdownMenuTrigger as-child><slot /></DropdownMenuTrigger>
    <DropdownMenuPortal>
      <DropdownMenuContent class="menu" :align="align" :side-offset="4">
        <template v-for="(item, index) in items" :key="index">
          <DropdownMenuSeparator v-if="item === 'separator'" />
          <DropdownMenuItem v-else :disabled="item.disabled" @select="item.run()">{{
            item.label
          }}</DropdownMenuItem>
        </template>
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>
