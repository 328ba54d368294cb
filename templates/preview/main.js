// Starts the page.

const byId = (id) => document.getElementById(id);
const page = JSON.parse(byId("data").textContent);
/** What survives a reload by --watch. */
let currentState = () => null;

function say(text) {
  Object.assign(byId("message"), { hidden: false, textContent: text });
}

function reloadUnless(stamp) {
  if (stamp === page.watch.stamp) return;
  history.replaceState(currentState() ?? history.state, "");
  location.reload();
}

function startEffect() {
  const canvas = byId("view");
  const gl = canvas.getContext("webgl2", { alpha: false, antialias: false, depth: false });
  if (!gl) return say("This browser has no WebGL 2, or has it turned off.");
  canvas.addEventListener("webglcontextlost", () => say("The browser stopped WebGL. Reload the page."));
  const renderer = new Renderer(gl, page, byId("backdrop").textContent);
  const orbit = new Orbit(page.scene.camera);
  const clock = { elapsed: 0, isPaused: matchMedia("(prefers-reduced-motion)").matches };
  const draw = () => {
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.max(1, Math.round(side * devicePixelRatio)));
    renderer.draw(orbit.view(width, height), clock.elapsed);
  };
  const changed = () => clock.isPaused && draw();
  const controls = new Controls(byId("controls"), renderer.blocks, page.reflection.enums, changed);
  const pause = (isPaused) => {
    clock.isPaused = isPaused;
    byId("pause").textContent = isPaused ? "Play" : "Pause";
    changed();
  };

  if (page.watch && history.state) {
    orbit.pose = history.state.pose;
    Object.assign(clock, history.state.clock);
    controls.apply(history.state.edits);
  }
  currentState = () => ({ pose: orbit.pose, clock, edits: controls.edits() });
  pause(clock.isPaused);
  orbit.listen(canvas, changed);
  addEventListener("resize", changed);
  byId("toolbar").hidden = false;
  byId("pause").onclick = () => pause(!clock.isPaused);
  byId("copy").onclick = () => navigator.clipboard.writeText(controls.options());
  byId("reset").onclick = () => {
    orbit.reset();
    clock.elapsed = 0;
    controls.apply({});
  };

  let last;
  requestAnimationFrame(function tick(now) {
    if (!clock.isPaused) {
      clock.elapsed += Math.min(now - (last ?? now), 100) / 1000;
      draw();
    }
    last = now;
    requestAnimationFrame(tick);
  });
}

showCode(page.tabs);
if (page.watch) {
  // A page that is opened from a file may load a script, but may not fetch.
  setInterval(() => {
    const script = element(document.head, "script", { src: `${encodeURIComponent(page.watch.script)}?${Date.now()}` });
    script.onload = script.onerror = () => script.remove();
  }, 500);
}
if (page.obstacle) say(`This page shows only the code: ${page.obstacle}. \`vfxgen render\` draws on Vulkan.`);
if (page.error) say(page.error);
try {
  if (page.scene) startEffect();
} catch (error) {
  say(`WebGL could not run this effect:\n${error.message}`);
  throw error;
}
