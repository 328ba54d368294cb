#version 300 es
// The sky and ground of lib/vfxgen/scene/backdrop.cpp.
precision highp float;
uniform vec3 zenith, sky, horizon, glow, ground, pool;
uniform float grid;
uniform vec3 eye, forward, across, down;
uniform vec2 middle, planes;
uniform float range; // To the target for an orthographic camera, and otherwise 0.
out vec4 color;

float line_coverage(float at, float footprint) {
    const float width = 0.022;
    float span = max(footprint, 1e-3);
    vec2 ends = fract(at) + (width - span) / 2.0 + vec2(0.0, span);
    vec2 covered = floor(ends) * width + min(fract(ends), width);
    return (covered.y - covered.x) / span;
}

void main() {
    vec3 offset = (gl_FragCoord.x - middle.x) * across + (gl_FragCoord.y - middle.y) * down;
    bool parallel = range > 0.0;
    vec3 origin = eye + range * offset;
    vec3 ray = parallel ? forward : forward + offset;
    float depth = -origin.y / (abs(ray.y) > 1e-9 ? ray.y : 1e-9);
    vec2 point = (origin + depth * ray).xz;
    vec2 footprint = fwidth(point);

    vec3 gaze = normalize(forward + offset);
    float height = max(gaze.y, 0.0);
    vec3 shade = mix(mix(zenith, sky, exp(-12.0 * height * height)), horizon, exp(-11.0 * height)) +
                 glow * exp(7.0 * (dot(gaze, vec3(-0.5, 0.0, 0.866)) - 1.0) - 9.0 * height);
    if (abs(depth) < 1e6 && (depth > 0.0 || (parallel && origin.y < 0.0))) {
        float radius = length(point);
        float lines = max(line_coverage(point.x, footprint.x), line_coverage(point.y, footprint.y));
        vec3 soil = mix(ground, pool, 1.0 / (1.0 + 0.14 * radius * radius));
        float far = max(radius - 2.0, 0.0) / 34.0;
        shade = mix(parallel ? horizon : shade, soil * (1.0 + grid * lines), 1.0 / (1.0 + far * sqrt(far)));
    }
    color = vec4(shade, 1.0);
    depth = depth >= planes.x && depth <= planes.y ? depth : planes.y;
    gl_FragDepth = (depth - planes.x) / (planes.y - planes.x) * (parallel ? 1.0 : planes.y / depth);
}
