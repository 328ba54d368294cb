#include "vfxgen/draw/scenes/particles.hpp"

#include "vfxgen/draw/scenes/particle_streams.hpp"
#include "vfxgen/draw/scenes/smoke_textures.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace vfxgen::scenes {
namespace {

constexpr std::uint32_t most_particles = 200'000;

std::vector<Particle> emit_particles(const Cloud& cloud, const CloudRequest& request) {
    const std::uint32_t count = request.count.value_or(cloud.best_count);
    // Up to 64 particles are each about 4 pixels wide in a picture 48 high.
    const float sparse =
        1 - vfx::smoothstep(64, static_cast<float>(std::clamp(cloud.best_count, 65U, 256U)), static_cast<float>(count));
    const float least_size = sparse * half_view_height(cloud.viewpoint) / 6;
    Random seeds(request.seed);
    std::vector<Particle> particles;
    for (std::uint32_t i = 0; i < count; ++i) {
        const Random random(seeds.bits());
        const auto at = [&](float time) {
            Random own = random;
            return cloud.emit({i, count, time, least_size}, own);
        };
        const Particle now = at(request.time);
        particles.push_back(request.life_share ? at(request.time + *request.life_share * now.lifetime) : now);
    }
    return particles;
}

float2 flipbook_uv(const float2& corner, std::uint32_t frame) {
    const std::uint32_t shown = std::min(frame, flipbook_side * flipbook_side - 1);
    return (float2(shown % flipbook_side, flipbook_side - 1 - shown / flipbook_side) + corner) / float{flipbook_side};
}

ParticleVertex quad_corner(const Particle& particle, const Axes& axes, std::uint32_t id, bool flipbook) {
    const float sine = std::sin(particle.rotation.z);
    const float cosine = std::cos(particle.rotation.z);
    const float3 along_u = cosine * to_vector(axes.right) - sine * to_vector(axes.up);
    const float3 along_v = sine * to_vector(axes.right) + cosine * to_vector(axes.up);
    const float2 corner(id >= 2 ? 1 : 0, id == 1 || id == 2 ? 1 : 0);
    const float2 offset = (corner - 0.5F) * particle.size.xy;
    const auto frame = static_cast<std::uint32_t>(flipbook_frame(particle.age));
    return {.id = id,
            .position = particle.center + offset.x * along_u + offset.y * along_v,
            .normal = -to_vector(axes.forward),
            .tangent = float4(along_u, -1),
            .uv = flipbook ? flipbook_uv(corner, frame) : corner,
            .next_uv = flipbook ? flipbook_uv(corner, frame + 1) : corner};
}

Geometry quads_of(const std::vector<Particle>& particles, const std::vector<std::string>& streams, const Axes& axes) {
    const bool flipbook = std::ranges::find(streams, "AnimBlend") != streams.end();
    Geometry geometry;
    std::vector<ParticleVertex> vertices;
    for (const Particle& particle : particles) {
        for (const std::uint32_t id : {0U, 1U, 2U, 0U, 2U, 3U}) {
            geometry.indices.push_back(geometry.vertex_count + id);
        }
        for (std::uint32_t id = 0; id < 4; ++id) {
            vertices.push_back(quad_corner(particle, axes, id, flipbook));
        }
        geometry.vertex_count += 4;
    }
    for (const std::string& name : streams) {
        if (const std::optional<StreamSource> source = find_stream_source(name)) {
            std::vector<Float4> column;
            for (std::size_t i = 0; i < vertices.size(); ++i) {
                column.push_back(source->value(particles[i / 4], vertices[i]));
            }
            geometry.streams[name] = std::move(column);
        }
    }
    return geometry;
}

void add_facet(std::vector<ParticleVertex>& mesh, std::array<float3, 3> corners) {
    float3 normal = normalize(cross(corners[1] - corners[0], corners[2] - corners[0]));
    if (dot(normal, corners[0]) < 0) {
        std::swap(corners[1], corners[2]);
        normal = -normal;
    }
    const float3 along_u = normalize(corners[1] - corners[0]);
    const float3 middle = (corners[0] + corners[1] + corners[2]) / 3.0F;
    for (const float3& corner : corners) {
        const float2 uv = 0.5F + float2(dot(corner - middle, along_u), dot(corner - middle, cross(along_u, normal)));
        mesh.push_back({0, corner, normal, float4(along_u, -1), uv, uv});
    }
}

/// A dented icosahedron with flat faces, about 1 across.
std::vector<ParticleVertex> chunk_mesh() {
    constexpr float phi = std::numbers::phi_v<float>;
    Random random(3);
    std::vector<float3> regular;
    std::vector<float3> dented;
    for (const float2& p : {float2(1, phi), float2(-1, phi), float2(1, -phi), float2(-1, -phi)}) {
        for (const float3& corner : {float3(p, 0), float3(0, p), float3(p.y, 0, p.x)}) {
            regular.push_back(corner);
            dented.push_back(0.26F * corner + pick3(random, -0.09F, 0.09F));
        }
    }
    const auto joined = [&](std::size_t a, std::size_t b) { return distance(regular[a], regular[b]) < 2.1F; };
    std::vector<ParticleVertex> mesh;
    for (std::size_t a = 0; a < regular.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            for (std::size_t c = 0; c < b; ++c) {
                if (joined(a, b) && joined(b, c) && joined(c, a)) {
                    add_facet(mesh, {dented[a], dented[b], dented[c]});
                }
            }
        }
    }
    return mesh;
}

Matrix transform_of(const Particle& particle) {
    const float3 s = sin(particle.rotation);
    const float3 c = cos(particle.rotation);
    const vfx::float3x3 about_x(1, 0, 0, 0, c.x, -s.x, 0, s.x, c.x);
    const vfx::float3x3 about_y(c.y, 0, s.y, 0, 1, 0, -s.y, 0, c.y);
    const vfx::float3x3 about_z(c.z, s.z, 0, -s.z, c.z, 0, 0, 0, 1);
    const vfx::float3x3 turn = mul(about_y, mul(about_x, about_z));
    const auto row = [&](int i) { return to_array(turn[i] * particle.size, particle.center[i]); };
    return {row(0), row(1), row(2), identity[3]};
}

Geometry instances_of(std::vector<Particle> particles, const std::vector<std::string>& streams) {
    const std::vector<ParticleVertex> mesh = chunk_mesh();
    Geometry geometry{.vertex_count = static_cast<std::uint32_t>(mesh.size())};
    geometry.indices.resize(mesh.size());
    std::iota(geometry.indices.begin(), geometry.indices.end(), 0U);
    for (Particle& particle : particles) {
        particle.color = round(particle.color * 255.0F) * static_cast<float>(1.0 / 255);
        geometry.transforms.push_back(transform_of(particle));
    }
    for (const std::string& name : streams) {
        const std::optional<StreamSource> source = find_stream_source(name);
        if (!source) {
            continue;
        }
        std::vector<Float4> column(source->per_vertex ? mesh.size() : particles.size());
        for (std::size_t i = 0; i < column.size(); ++i) {
            column[i] = source->per_vertex ? source->value({}, mesh[i]) : source->value(particles[i], {});
        }
        (source->per_vertex ? geometry.streams : geometry.instance_streams)[name] = std::move(column);
    }
    return geometry;
}

} // namespace

std::vector<std::string> cloud_names() {
    std::vector<std::string> names;
    for (const Cloud& cloud : clouds()) {
        names.emplace_back(cloud.name);
    }
    return names;
}

Scene make_cloud(const CloudRequest& request) {
    const std::span<const Cloud> all = clouds();
    const auto cloud = request.name.empty() ? all.begin() : std::ranges::find(all, request.name, &Cloud::name);
    if (cloud == all.end()) {
        fail(ExitStatus::BadInput, "there is no cloud named '{}'; choose from {}", request.name,
             join(cloud_names(), ", "));
    }
    if (request.count > most_particles) {
        fail(ExitStatus::BadInput, "a cloud has at most {} particles, not {}", most_particles, *request.count);
    }
    if (!std::isfinite(request.time)) {
        fail(ExitStatus::BadInput, "the time must be a finite number of seconds");
    }

    Scene scene{.viewpoint = cloud->viewpoint, .mood = cloud->mood};
    if (request.adjust) {
        request.adjust(scene.viewpoint);
    }
    const Axes axes = axes_of(scene.viewpoint);
    std::vector<Particle> particles = emit_particles(*cloud, request);
    if (!request.life_share) {
        std::ranges::sort(particles, std::greater(), [&](const Particle& particle) {
            return std::pair(dot(particle.center, to_vector(axes.forward)), particle.index);
        });
    }
    scene.geometry = request.instanced ? instances_of(std::move(particles), request.streams)
                                       : quads_of(particles, request.streams, axes);
    return scene;
}

} // namespace vfxgen::scenes
