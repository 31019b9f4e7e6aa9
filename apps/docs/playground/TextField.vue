<!-- A component of its own, so that an update of the form does not wipe out what is being typed. -->
<script setup>
defineProps({ label: String, value: [String, Number], type: { type: String, default: "text" }, example: String });
defineEmits(["enter"]);
</script>

<template>
  <label>{{ label }} <input :type="type" step="any" :placeholder="example" :value="value" @change="$emit('enter', $event.target.value)"></label>
</template>
