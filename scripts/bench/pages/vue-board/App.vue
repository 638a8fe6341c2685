<script setup lang="ts">
import { defineAsyncComponent, reactive, ref } from 'vue';
import type { Board } from './board';

const CardRow = defineAsyncComponent(() => import('./CardRow.vue'));
const { startingBoard } = defineProps<{ startingBoard: Board }>();
const board = reactive(startingBoard);
const draftTitle = ref('');
</script>

<template>
  <main id="ready">
    <input v-model="draftTitle" />
    <button @click="board.addCard(draftTitle)">add</button>
    <CardRow
      v-for="card in board.openCards"
      :key="card.cardTitle"
      :shown-card="card"
      @card-finished="card.isFinished = true"
    />
    <p :class="{ allDone: board.finishedCount > 0 }">{{ board.finishedCount }} of {{ board.openCards }}</p>
  </main>
</template>

<style scoped>
.allDone {
  color: green;
}
</style>
