<!-- What the data was taken for, as a form to correct. -->
<script setup>
import { computed, ref } from "vue";
import { AXIS_ROLES, formFields, KINDS, QUANTITIES, ROLES, withAxis, withField } from "./schema-patch.ts";
import TextField from "./TextField.vue";

const props = defineProps(["schema", "patch", "hasFixedRoles"]);
const emit = defineEmits(["correct"]);

const MOST_ROWS = 50;
const search = ref("");
const fields = computed(() => formFields(props.schema, props.patch));
const found = computed(() =>
  fields.value.filter(({ name }) => name.toLowerCase().includes(search.value.toLowerCase())),
);
const values = computed(() => fields.value.filter(({ role }) => role === "value"));

const set = ({ name }, change) => emit("correct", withField(props.patch, name, change));
const setRole = (field, role) =>
  set(field, { role, ...(role === "flag" && { of: values.value.find((own) => own !== field)?.name, bad: [4] }) });
const setLimit = (field, side, value) =>
  set(field, { constraints: { ...field.constraints, [side]: value === "" ? undefined : Number(value) } });
const listOf = (value) =>
  value
    .split(";")
    .map((item) => item.trim())
    .filter(Boolean);
</script>

<template>
  <div class="row">
    <label>Kind
      <select :value="patch?.kind ?? schema.kind" @change="emit('correct', { ...patch, kind: $event.target.value, axes: undefined })">
        <option v-for="kind in KINDS" :key="kind">{{ kind }}</option>
      </select>
    </label>
    <label v-for="{ name, role, reason } in schema.axes" :key="name" :title="reason">Role of {{ name }}
      <select :value="role" @change="emit('correct', withAxis(patch, name, $event.target.value))">
        <option v-for="own in AXIS_ROLES" :key="own">{{ own }}</option>
      </select>
    </label>
    <button type="button" :disabled="!patch" @click="emit('correct', undefined)">Drop my corrections</button>
  </div>
  <p v-if="schema.reason" class="hint">Taken for {{ schema.kind }}, as {{ schema.reason }}.</p>
  <p v-if="hasFixedRoles" class="hint">To change a column's role, choose its sheet alone with the flag --variable.</p>
  <label v-if="fields.length > MOST_ROWS">Find among {{ fields.length }} columns <input v-model="search" type="search"></label>
  <div class="fields">
    <fieldset v-for="(field, n) in found.slice(0, MOST_ROWS)" :key="n" class="field">
      <legend><b>{{ field.name || "values" }}</b> <span class="hint">{{ field.reason }}</span></legend>
      <label>Role
        <select :value="field.role" :disabled="hasFixedRoles" @change="setRole(field, $event.target.value)">
          <option v-for="role in ROLES" :key="role">{{ role }}</option>
        </select>
      </label>
      <template v-if="field.role === 'value'">
        <label>Quantity
          <select :value="field.quantity ?? 'level'" @change="set(field, { quantity: $event.target.value })">
            <option v-for="quantity in QUANTITIES" :key="quantity">{{ quantity }}</option>
          </select>
        </label>
        <TextField label="Minimum" type="number" :value="field.constraints?.minimum" @enter="setLimit(field, 'minimum', $event)" />
        <TextField label="Maximum" type="number" :value="field.constraints?.maximum" @enter="setLimit(field, 'maximum', $event)" />
        <TextField label="No reading" :value="field.missingValues?.join('; ')" @enter="set(field, { missingValues: listOf($event) })" />
        <label><input type="checkbox" :checked="field.fill !== false" @change="set(field, { fill: $event.target.checked })"> Fill</label>
        <label><input type="checkbox" :checked="field.replace !== false" @change="set(field, { replace: $event.target.checked })"> Replace</label>
      </template>
      <template v-if="field.role === 'flag'">
        <label>Of
          <select :value="field.of" @change="set(field, { of: $event.target.value })">
            <option v-for="({ name }, k) in values" :key="k" :value="name">{{ name }}</option>
          </select>
        </label>
        <TextField label="Bad flags" :value="field.bad?.join('; ')" @enter="set(field, { bad: listOf($event) })" />
      </template>
    </fieldset>
  </div>
</template>
