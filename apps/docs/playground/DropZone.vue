<!-- Takes a file that is dropped anywhere on the page. It covers the page during a drag, or the report's frame would get it. -->
<script setup>
import { onMounted, onUnmounted, ref } from "vue";

const emit = defineEmits(["files"]);
const isDragging = ref(false);
const listening = new AbortController();

onMounted(() => {
  const on = (type, then) =>
    addEventListener(
      type,
      (event) => {
        if (!event.dataTransfer?.types.some((own) => own === "Files" || own === "text/uri-list")) return;
        event.preventDefault();
        isDragging.value = type !== "drop";
        then?.([...event.dataTransfer.files]);
      },
      listening,
    );
  on("dragover");
  on("drop", (files) => emit("files", files));
});
onUnmounted(() => listening.abort());
</script>

<template>
  <div v-if="isDragging" class="drop" @dragleave="isDragging = false" @click="isDragging = false">Drop a file to open it</div>
</template>
