// An orbiting camera. +Y is up, and cross(right, up) is forward.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const scaled = (v, factor) => v.map((x) => x * factor);
const sum = (a, b) => a.map((x, i) => x + b[i]);

class Orbit {
  constructor(settings) {
    this.settings = settings;
    this.reset();
  }

  reset() {
    const gaze = sum(this.settings.target, scaled(this.settings.eye, -1));
    this.pose = {
      yaw: Math.atan2(gaze[0], gaze[2]),
      pitch: Math.atan2(gaze[1], Math.hypot(gaze[0], gaze[2])),
      range: Math.hypot(...gaze),
    };
  }

  turn(x, y) {
    this.pose.yaw += x;
    this.pose.pitch = Math.min(Math.max(this.pose.pitch - y, -1.55), 1.55);
  }

  zoom(steps) {
    const { near, far } = this.settings;
    this.pose.range = Math.min(Math.max(this.pose.range * 1.1 ** steps, near), far / 2);
  }

  listen(canvas, changed) {
    canvas.onpointerdown = (event) => canvas.setPointerCapture(event.pointerId);
    canvas.onpointermove = (event) => {
      if (event.buttons) changed(this.turn(event.movementX / 150, event.movementY / 150));
    };
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      changed(this.zoom(Math.sign(event.deltaY)));
    }, { passive: false });
    canvas.onkeydown = (event) => {
      const step = { ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowUp: [0, 0.1], ArrowDown: [0, -0.1] }[event.key];
      if (step) changed(this.turn(...step));
    };
  }

  view(width, height) {
    const { target, near, far, orthographic, field_of_view } = this.settings;
    const { yaw, pitch, range } = this.pose;
    const right = [Math.cos(yaw), 0, -Math.sin(yaw)];
    const up = [-Math.sin(pitch) * Math.sin(yaw), Math.cos(pitch), -Math.sin(pitch) * Math.cos(yaw)];
    const forward = [Math.cos(pitch) * Math.sin(yaw), Math.sin(pitch), Math.cos(pitch) * Math.cos(yaw)];
    const eye = sum(target, scaled(forward, -range));
    const slope = Math.tan((field_of_view * Math.PI) / 360);
    const half = orthographic ? slope * range : slope;
    const along = (axis) => [...axis, -dot(axis, eye)];
    const rows = [
      scaled(along(right), height / (half * width)),
      scaled(along(up), 1 / half),
      scaled(sum(along(forward), [0, 0, 0, -near]), (orthographic ? 1 : far) / (far - near)),
      orthographic ? [0, 0, 0, 1] : along(forward),
    ];
    const matrix = [0, 1, 2, 3].flatMap((column) => rows.map((row) => row[column]));
    return { width, height, eye, right, up, forward, slope, matrix, near, far, range: orthographic ? range : 0 };
  }
}

