<script setup>
import { computed, onMounted } from "vue";
import DropZone from "./DropZone.vue";
import FilePicker from "./FilePicker.vue";
import { FLAGS } from "./flags.ts";
import { EXAMPLE_NAMES } from "./messages.ts";
import { misfitPath } from "./misfit.ts";
import Preview from "./Preview.vue";
import Results from "./Results.vue";
import SchemaForm from "./SchemaForm.vue";
import { change, choose, correct, run, start, state, stop } from "./session.ts";
import TextField from "./TextField.vue";
import "./style.css";

const DAMAGE = { holes: ["Holes", 80], outliers: ["Outliers", 20], noise: ["Noise", 20] };

const TASKS = { clean: "Clean", decompose: "Decompose" };

const sheet = computed(() => state.sheets[state.shown] ?? state.sheets[0]);
const corrections = computed(() => state.corrections.get(sheet.value?.name));
const sheetResult = computed(() => state.result?.sheets.find(({ name }) => name === sheet.value?.name));
const isPicture = computed(() => sheet.value?.schema?.axes.some(({ role }) => role === "space"));
const progress = computed(() =>
  state.isRunning ? (state.history.at(-1)?.fraction ?? 0) : Number(Boolean(state.result)),
);

const setExample = (more) => choose({ example: { ...state.example, ...more } });
const pickExample = (name) =>
  choose({ example: { ...state.example, name }, task: name === "Spectra to decompose" ? "decompose" : "clean" });
const setModel = (more) => Object.assign(state, { decomposition: { ...state.decomposition, ...more } });
const setFlag = (flag, value) => change({ flags: { ...state.flags, [flag]: value } });

function take(files) {
  if (files.length === 1) choose({ file: files[0] });
  else
    Object.assign(state, {
      hasFailed: true,
      message: "Drop one file, from your computer. The command takes several at once.",
    });
}

onMounted(start);
</script>

<template>
  <div id="lab">
    <DropZone @files="take" />
    <fieldset :disabled="state.isRunning">
      <div class="row">
        <FilePicker label="Open your file" :file="state.file" @pick="choose({ file: $event })" />
        <label>Example
          <select :value="state.file ? '' : state.example.name" @change="pickExample($event.target.value)">
            <option v-for="name in EXAMPLE_NAMES" :key="name">{{ name }}</option>
          </select>
        </label>
        <label v-if="state.sheets.length > 1">Sheet
          <select v-model="state.shown">
            <option v-for="({ name }, n) in state.sheets" :key="name" :value="n">{{ name }}</option>
          </select>
        </label>
      </div>
      <div v-if="!state.file" class="row">
        <label v-for="([label, most], name) in DAMAGE" :key="name">{{ label }}
          <input type="range" :max="most" :value="state.example[name]" @input="setExample({ [name]: $event.target.valueAsNumber })">
          <span aria-hidden="true" class="share">{{ state.example[name] }}%</span>
        </label>
      </div>
      <details v-if="sheet?.schema" id="schema">
        <summary>Schema: taken for {{ sheet.schema.kind }}{{ corrections?.schema ? ", with your corrections" : "" }}</summary>
        <p v-for="(note, n) in sheet.notes" :key="n" class="hint">{{ note }}</p>
        <SchemaForm :schema="sheet.schema" :patch="corrections?.schema" :has-fixed-roles="state.sheets.length > 1" @correct="correct(sheet.name, { schema: $event })" />
      </details>
      <details>
        <summary>Mask, review and flags</summary>
        <div class="row">
          <FilePicker label="Add a mask" :file="state.mask" removable @pick="change({ mask: $event })" />
          <FilePicker v-if="sheet" label="Add a review or log" :file="corrections?.review" removable @pick="correct(sheet.name, { review: $event })" />
        </div>
        <p class="hint">A mask is a picture or an array of the same size, bright or nonzero where the data is to be filled.</p>
        <div class="flags">
          <template v-for="(example, flag) in FLAGS" :key="flag">
            <TextField v-if="typeof example === 'string'" :label="`--${flag}`" :example="example" :value="state.flags[flag]" @enter="setFlag(flag, $event)" />
            <label v-else>--{{ flag }}
              <select :value="state.flags[flag]" @change="setFlag(flag, $event.target.value)">
                <option v-for="choice in ['', ...example]" :key="choice">{{ choice }}</option>
              </select>
            </label>
          </template>
        </div>
      </details>
      <div class="row">
        <label>Task
          <select v-model="state.task"><option value="clean">fill holes, find faults</option><option value="decompose">find factors</option></select>
        </label>
        <template v-if="state.task === 'decompose'">
          <label>Model
            <select :value="state.decomposition.model" @change="setModel({ model: $event.target.value })"><option>cp</option><option>tucker</option><option>tubal</option></select>
          </label>
          <TextField label="Rank" example="found for you" :value="state.decomposition.rank" @enter="setModel({ rank: $event })" />
          <label v-if="state.decomposition.model === 'cp'">
            <input type="checkbox" :checked="state.decomposition.nonNegative" @change="setModel({ nonNegative: $event.target.checked })"> Non-negative
          </label>
        </template>
        <label>Backend <select v-model="state.backend"><option>wasm</option><option>js</option><option>webgpu</option></select></label>
      </div>
    </fieldset>

    <div class="row">
      <button type="button" class="primary" @click="state.isRunning ? stop() : run()">{{ state.isRunning ? "Cancel" : TASKS[state.task] }}</button>
      <button v-if="state.result" type="button" @click="choose({})">Forget this result</button>
      <progress :value="progress" aria-label="Progress" />
    </div>
    <p id="status" role="status" :class="{ failed: state.hasFailed }">{{ state.message }}</p>
    <p v-if="state.sheets.length > 1 && sheet.fault" class="failed">{{ sheet.fault }}</p>

    <div v-if="sheet?.picture" class="panels">
      <Preview title="Input (holes are orange)" :picture="sheet.picture" :is-picture="isPicture" />
      <Preview title="Result" :picture="sheetResult?.picture" :is-picture="isPicture" />
      <figure>
        <figcaption>Misfit so far (log scale)</figcaption>
        <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label="Misfit"><path id="misfit" :d="misfitPath(state.history)" /></svg>
      </figure>
    </div>
    <Results v-if="sheetResult" :sheet="sheetResult" :copies="state.result.files" />
  </div>
</template>
