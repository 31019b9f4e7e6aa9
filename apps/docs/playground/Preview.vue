<script setup>
import { ref, watchPostEffect } from "vue";

const props = defineProps(["title", "picture", "isPicture"]);
const canvas = ref();

watchPostEffect(() => {
  const { picture = new ImageData(1, 1) } = props;
  if (!canvas.value) return;
  Object.assign(canvas.value, { width: picture.width, height: picture.height });
  canvas.value.getContext("2d").putImageData(picture, 0, 0);
});
</script>

<template>
  <figure>
    <figcaption>{{ title }}</figcaption>
    <canvas ref="canvas" role="img" :aria-label="title" :class="{ whole: isPicture }" />
  </figure>
</template>
