<!-- A file input that shows the session's file, which the browser's own forgets when the page is left. -->
<script setup>
defineProps(["label", "file", "removable"]);
const emit = defineEmits(["pick"]);

function pick({ target }) {
  const [file] = target.files;
  target.value = "";
  if (file) emit("pick", file);
}
</script>

<template>
  <span class="picker">
    <label class="button">{{ label }}<input type="file" @change="pick"></label>
    <span v-if="file">{{ file.name }}</span>
    <button v-if="file && removable" type="button" :aria-label="`Remove ${file.name}`" @click="emit('pick', undefined)">Remove</button>
  </span>
</template>
