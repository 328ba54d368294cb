#include "vfxgen/draw/texture.hpp"

#include <algorithm>
#include <cmath>

namespace vfxgen::draw {
namespace {

std::size_t texel_index(double position, std::uint32_t size, bool clamps) {
    const double inside = clamps ? position : position - size * std::floor(position / size);
    return inside > 0 ? static_cast<std::size_t>(std::min(inside, size - 1.0)) : 0;
}

void add_level(const Texture& texture, const pictures::Picture& picture, double x, double y, double weight,
               Color& sum) {
    x = texture.sampler.is_nearest() ? std::floor(x) : x - 0.5;
    y = texture.sampler.is_nearest() ? std::floor(y) : y - 0.5;
    const double left = std::floor(x);
    const double top = std::floor(y);
    for (const double down : {0.0, 1.0}) {
        const std::size_t row = texel_index(top + down, picture.height, texture.sampler.clamps()) * picture.width;
        for (const double across : {0.0, 1.0}) {
            const double share = weight * std::fabs(1 - across - (x - left)) * std::fabs(1 - down - (y - top));
            const pictures::Float4& texel =
                picture.pixels[row + texel_index(left + across, picture.width, texture.sampler.clamps())];
            for (std::size_t i = 0; i < sum.size(); ++i) {
                sum[i] += share * texel[i];
            }
        }
    }
}

} // namespace

double Texture::level_for(Slope u, Slope v) const {
    const auto squared = [&](double du, double dv) {
        return std::pow(du * levels->front().width, 2) + std::pow(dv * levels->front().height, 2);
    };
    return 0.5 * std::log2(std::max({squared(u.dx, v.dx), squared(u.dy, v.dy), 1e-30}));
}

Color Texture::sample(double u, double v, double level, std::array<double, 2> shift) const {
    level = level > 0 ? std::min(level, static_cast<double>(levels->size() - 1)) : 0;
    level = sampler.is_nearest() ? std::ceil(level - 0.5) : level;
    Color sum{};
    for (const double each : {std::floor(level), std::floor(level) + 1}) {
        if (const double weight = 1 - std::fabs(level - each); weight > 0) {
            const pictures::Picture& picture = (*levels)[static_cast<std::size_t>(each)];
            add_level(*this, picture, u * picture.width + shift[0], v * picture.height + shift[1], weight, sum);
        }
    }
    return sum;
}

} // namespace vfxgen::draw
