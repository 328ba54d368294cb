// Plays the recorded life of each particle, and builds the streams that depend on the camera.

class Particles {
  constructor(data, input) {
    this.data = data;
    this.isInstanced = input.mode === "instanced";
    // The channels of lib/vfxgen/preview/scene_data.cpp: the motion, then the particle's own words.
    this.motionWords = 9;
    this.channels = data.channels.map((text) => new Float32Array(decode(text)));
    this.stride = this.channels.length - this.motionWords;
    this.states = new Float32Array(data.count * this.channels.length);
    this.words = new Float32Array(data.count * this.stride * (this.isInstanced ? 1 : 4));
    const color = this.isInstanced ? data.places.Color?.[0] : undefined;
    this.packedColor = color === undefined ? null : [color, new Uint32Array(this.channels[this.motionWords + color].buffer)];
    this.keys = new Uint32Array(data.count);
  }

  /** Fills `states` with each particle's channels, `elapsed` seconds after the start. */
  advance(elapsed) {
    const { count, keys } = this.data;
    const [ages, rates] = [this.channels[6], this.channels[8]];
    for (let i = 0; i < count; ++i) {
      const position = ((elapsed * rates[i]) % 1) * keys;
      let key = Math.floor(position);
      let share = position - key;
      const at = (k) => ((k + keys) % keys) * count + i;
      // Across a death, the motion before or after it is continued.
      if (ages[at(key + 1)] < ages[at(key)]) {
        const step = ages[at(key)] + share / keys < 1 ? -1 : 1;
        [key, share] = [key + step, share - step];
      }
      this.keys[i] = at(key + Math.round(Math.min(Math.max(share, 0), 1)));
      this.channels.forEach((values, channel) => {
        const first = values[at(key) % values.length];
        const second = values[at(key + 1) % values.length];
        this.states[i * this.channels.length + channel] = first + (second - first) * share;
      });
    }
  }

  /** The vertices or instances, from far to near. */
  build(elapsed, view) {
    this.advance(elapsed);
    const state = (i) => this.states.subarray(i * this.channels.length, (i + 1) * this.channels.length);
    const depths = Array.from({ length: this.data.count }, (_, i) => dot(state(i), view.forward));
    const order = depths.map((_, i) => i).sort((a, b) => depths[b] - depths[a] || b - a);
    const bits = new Uint32Array(this.words.buffer);
    order.forEach((i, place) => {
      if (!this.isInstanced) return this.writeQuad(state(i), view, 4 * place * this.stride);
      this.words.set(state(i).subarray(this.motionWords), place * this.stride);
      if (this.packedColor) {
        const [word, colors] = this.packedColor;
        bits[place * this.stride + word] = colors[this.keys[i] % colors.length];
      }
    });
    return this.words;
  }

  writeQuad(state, view, first) {
    const { places, flipbook_side: side } = this.data;
    const [x, y, z, width, height, roll, , frame] = state;
    const alongU = sum(scaled(view.right, Math.cos(roll)), scaled(view.up, -Math.sin(roll)));
    const alongV = sum(scaled(view.right, Math.sin(roll)), scaled(view.up, Math.cos(roll)));
    const whole = Math.max(Math.floor(frame), 0);
    [[0, 0], [0, 1], [1, 1], [1, 0]].forEach(([u, v], corner) => {
      const start = first + corner * this.stride;
      const put = (name, values) => places[name]?.forEach((word, i) => (this.words[start + word] = values[i]));
      const cell = (number) => {
        const shown = Math.min(number, side * side - 1);
        return places.AnimBlend ? [((shown % side) + u) / side, (side - 1 - Math.floor(shown / side) + v) / side] : [u, v];
      };
      this.words.set(state.subarray(this.motionWords), start);
      put("Position", sum([x, y, z], sum(scaled(alongU, (u - 0.5) * width), scaled(alongV, (v - 0.5) * height))));
      put("Normal", scaled(view.forward, -1));
      put("Tangent", [...alongU, -1]);
      for (const name of ["UV", "UV3", "UV4"]) put(name, cell(whole));
      put("UV2", cell(whole + 1));
      put("AnimBlend", [Math.max(frame - whole, 0)]);
      put("VertexID", [corner]);
    });
  }
}

