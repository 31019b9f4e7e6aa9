<script setup>
import { onUnmounted, ref, shallowRef } from "vue";
import "./style.css";

const FAMILIES = ["", "matrix", "Tucker", "Riemannian", "tubal", "Hankel"];
const [size, family, message, table] = [ref(4000), ref(""), ref(""), ref("")];
const worker = shallowRef();

function stop(why) {
  worker.value?.terminate();
  [worker.value, message.value] = [undefined, why];
}

function start() {
  [message.value, table.value] = ["Measuring…", ""];
  worker.value = new Worker(new URL("./work/benchmark.ts", import.meta.url), { type: "module" });
  worker.value.onerror = (error) => stop(`The worker failed: ${error.message}`);
  worker.value.onmessage = ({ data }) => {
    if (data.table) table.value = data.table;
    else stop(data.end);
  };
  worker.value.postMessage({ sizes: [size.value], repeats: 3, family: family.value });
}

onUnmounted(stop);
</script>

<template>
  <div id="lab">
    <div class="row">
      <label>Numbers in each problem
        <select v-model="size"><option v-for="own in [4000, 32000, 256000]" :key="own" :value="own">{{ own.toLocaleString("en") }}</option></select>
      </label>
      <label>Algorithms
        <select v-model="family"><option v-for="own in FAMILIES" :key="own" :value="own">{{ own || "all" }}</option></select>
      </label>
      <button type="button" class="primary" @click="worker ? stop('Cancelled.') : start()">{{ worker ? "Cancel" : "Measure" }}</button>
    </div>
    <p id="status" role="status">{{ message }}</p>
    <!-- The benchmark's own markup, in which every text is escaped. -->
    <div class="timings" v-html="table" />
  </div>
</template>
