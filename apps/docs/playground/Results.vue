<!-- The files of a result, and its report. The report keeps its edits here, and hands over the review to apply. -->
<script setup>
import { useData } from "vitepress";
import { computed, onMounted, onUnmounted, onWatcherCleanup, ref, shallowRef, watch, watchEffect } from "vue";
import { applyReview, keepEdits, state } from "./session.ts";

const props = defineProps(["sheet", "copies"]);
const { isDark } = useData();
const frame = ref();

const links = shallowRef([]);
watchEffect(() => {
  const made = [...props.copies, ...props.sheet.files].map((file) => ({
    name: file.name,
    href: URL.createObjectURL(file),
  }));
  links.value = made;
  onWatcherCleanup(() => {
    for (const { href } of made) URL.revokeObjectURL(href);
  });
});

/** A new frame for each report, so that none enters the browser's history, or speaks for the next. */
let count = 0;
const key = computed(() => props.sheet && ++count);

function greet() {
  const message = { lowrank: "host", theme: isDark.value ? "dark" : "light", edits: state.edits.get(props.sheet.name) };
  frame.value.contentWindow.postMessage(message, "*");
}

function listen({ source, data }) {
  if (source !== frame.value?.contentWindow) return;
  if (data.lowrank === "ready") greet();
  if (data.lowrank === "edits") keepEdits(props.sheet.name, data.edits);
  if (data.lowrank === "apply") applyReview(props.sheet.name, data.review);
}

watch(isDark, greet);
onMounted(() => addEventListener("message", listen));
onUnmounted(() => removeEventListener("message", listen));
</script>

<template>
  <p id="downloads" class="row">
    <a v-for="{ name, href } in links" :key="href" :href="href" :download="name">{{ name }}</a>
  </p>
  <iframe :key="key" ref="frame" title="Report" sandbox="allow-scripts allow-downloads" :srcdoc="sheet.report" :inert="state.isRunning" />
</template>
