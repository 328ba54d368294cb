layout(binding = 1, std140) uniform Params {
    float length_scale, velocity_scale, camera_scale;
    bool freeform, rotate_with_stretch;
    vec3 pivot;
    float brightness;
};

#ifdef VERTEX

layout(location = 1) in vec4 a_color;
layout(location = 2) in vec4 a_uv_center;
layout(location = 3) in vec4 a_center_velocity;
layout(location = 4) in vec4 a_size_rotation;
layout(location = 0) out vec4 color;
layout(location = 1) out vec2 uv;

void main() {
    color = a_color;
    uv = a_uv_center.xy;
    vec2 size = a_size_rotation.xy;
    vec3 center = vec3(a_uv_center.zw, a_center_velocity.x);
    vec3 velocity = a_center_velocity.yzw - camera.velocity * camera_scale;
    vec3 direction = unit_or(velocity, freeform ? vec3(0.0) : -camera.right);
    float extra = dot(velocity, direction) * velocity_scale;
    vec3 ray = view_ray(center);
    vec3 side = cross(direction, ray);
    vec3 offset;
    if (freeform) {
        // One axis comes from the motion or from the camera, and the other is across it.
        bool follows = rotate_with_stretch && dot(side, side) > 1e-8;
        vec3 level = cross(camera.up, ray);
        if (dot(level, level) < 1e-8) {
            level = abs(ray.y) > 0.999 ? vec3(-ray.y, ray.x, 0.0) : vec3(ray.z, 0.0, -ray.x);
        }
        vec3 first = follows ? side : level;
        first *= inversesqrt(max(dot(first, first), 1e-24));
        vec3 corner = (vec3(uv - 0.5, 0.0) + pivot) * size.xyx;
        float s = sin(a_size_rotation.w), c = cos(a_size_rotation.w);
        vec2 p = vec2(corner.x * c + corner.y * s, corner.y * c - corner.x * s);
        p = follows ? vec2(p.y, -p.x) : p;
        offset = first * p.x + cross(ray, first) * p.y + ray * corner.z;
        float scale = length_scale - 1.0 + (abs(size.y) > 1e-6 ? extra / size.y : 0.0);
        offset += direction * (dot(offset, direction) * scale);
    } else {
        float trail = size.y * length_scale + extra;
        side -= camera.forward * dot(side, camera.forward);
        float squared = dot(side, side);
        vec3 across = squared > 1e-8 ? side * ((trail < 0.0 ? -1.0 : 1.0) * inversesqrt(squared)) : camera.up;
        offset = across * ((uv.y - 0.5) * size.x) - direction * (uv.x * trail);
    }
    gl_Position = camera.view_projection * vec4(center + offset, 1.0);
}

#else

layout(binding = 2) uniform sampler2D streak;
layout(location = 0) in vec4 color;
layout(location = 1) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    result = texture(streak, uv) * color;
    result.rgb *= brightness;
}

#endif
