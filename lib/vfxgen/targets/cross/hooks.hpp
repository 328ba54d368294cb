// Steers SPIRV-Cross through its virtual functions, so that it prints what the source wrote.
#pragma once

#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/cross/language.hpp"

#include <algorithm>
#include <spirv_glsl.hpp>

namespace vfxgen::cross {

/// `Compiler` is SPIRV-Cross's class for one language.
template <class Compiler> class Hooked : public Compiler {
public:
    explicit Hooked(const Printable& shader) : Compiler(shader.binary), shader_(shader) {}

protected:
    /// The names are already legal in every language, and must stay the same in all. This is also the one hook that
    /// runs before each attempt to print the functions, and one that counts as active is passed over.
    void replace_illegal_names() override {
        forget_temporaries();
        for (const std::uint32_t id : shader_.hints.external_functions) {
            this->template get<spirv_cross::SPIRFunction>(id).active = true;
        }
    }

    /// SPIRV-Cross prints again when it finds that it needs more temporaries, which should then be numbered afresh.
    void forget_temporaries() { temporaries_.clear(); }

    std::string to_name(std::uint32_t id, bool allow_alias) const override {
        const spirv::Hints& hints = shader_.hints;
        if (const auto spelling = hints.spellings.find(id); spelling != hints.spellings.end()) {
            return spelling->second;
        }
        const auto copy = hints.copied_parameters.find(id);
        std::string name = Compiler::to_name(copy != hints.copied_parameters.end() ? copy->second : id, allow_alias);
        if (name != "_" + std::to_string(id) || this->current_function == nullptr) {
            return name;
        }
        std::map<std::uint32_t, std::size_t>& numbers = temporaries_[this->current_function->self];
        return shader_.temporary_stem + std::to_string(numbers.emplace(id, numbers.size()).first->second);
    }

    std::string constant_expression_vector(const spirv_cross::SPIRConstant& constant, std::uint32_t vector) override {
        if (const auto half = shader_.hints.half_constants.find(constant.self);
            half != shader_.hints.half_constants.end()) {
            return spell_half_constant(this->template get<spirv_cross::SPIRType>(constant.constant_type), half->second);
        }
        const auto spelling = shader_.hints.spellings.find(constant.self);
        return spelling != shader_.hints.spellings.end() ? spelling->second
                                                         : Compiler::constant_expression_vector(constant, vector);
    }

    virtual std::string spell_half_constant(const spirv_cross::SPIRType& type, std::vector<float> numbers) {
        if (std::ranges::count(numbers, numbers[0]) == std::ssize(numbers) && this->backend.use_constructor_splatting) {
            numbers.resize(1);
        }
        std::vector<std::string> parts;
        std::ranges::transform(numbers, std::back_inserter(parts), float_literal);
        return this->type_to_glsl_constructor(type) + "(" + join(parts, ", ") + ")";
    }

    void emit_store_statement(std::uint32_t place, std::uint32_t value) override {
        const spirv::Hints& hints = shader_.hints;
        if (const auto copy = hints.copied_parameters.find(place);
            copy != hints.copied_parameters.end() && copy->second == value) {
            this->template get<spirv_cross::SPIRVariable>(place).deferred_declaration = false;
        } else if (const auto swizzle = hints.swizzle_stores.find(value); swizzle != hints.swizzle_stores.end()) {
            store_swizzle(place, swizzle->second);
        } else {
            Compiler::emit_store_statement(place, value);
        }
    }

private:
    void store_swizzle(std::uint32_t vector, const spirv::Hints::SwizzleStore& store) {
        const std::string value = this->to_unpacked_expression(store.value);
        this->flush_variable_declaration(vector);
        const std::string place = this->to_expression(vector) + "." + store.components;
        if (!this->optimize_read_modify_write(this->expression_type(store.value), place, value)) {
            this->statement(place, " = ", value, ";");
        }
        this->register_write(vector);
    }

    const Printable& shader_;
    /// The number of each unnamed value, in each function.
    mutable std::map<std::uint32_t, std::map<std::uint32_t, std::size_t>> temporaries_;
};

} // namespace vfxgen::cross
