#include "vfxgen/preview/page.hpp"

#include "vfxgen/compiler/generate.hpp"
#include "vfxgen/preview/scene_data.hpp"
#include "vfxgen/support/embedded.hpp"
#include "vfxgen/support/error.hpp"
#include "vfxgen/support/text.hpp"
#include "vfxgen/targets/glsl/glsl.hpp"
#include "vfxgen/targets/glsl/struct_depth.hpp"
#include "vfxgen/targets/reflection/reflection.hpp"
#include "vfxgen/targets/templates.hpp"

#include <nlohmann/json.hpp>

namespace vfxgen::preview {
namespace {

using ir::Json;

Json code_tabs(const compiler::Program& program) {
    const auto tab = [](std::string_view title, const FileSet& files) {
        return Json{{"title", title}, {"files", files}};
    };
    Json tabs =
        Json::array({tab("Source", {{std::filesystem::path(program.source.path).filename(), program.source.text}})});
    for (const targets::Target* target : targets::default_targets()) {
        if (target->files.are_binary) {
            continue;
        }
        FileSet files = compiler::generate({&program, 1}, {{target}});
        files.erase(program.unit.stem + ".json");
        tabs.push_back(tab(target->title, files));
    }
    return tabs;
}

std::optional<std::string> find_webgl_obstacle(const targets::Unit& unit) {
    const pipeline::Pipeline& stages = unit.pipeline;
    const targets::Target& webgl = glsl::es300_target();
    if (const std::optional<ir::Note> deep = glsl::find_struct_that_stays_deep(unit.module)) {
        return deep->message;
    }
    if (!stages.fragment) {
        return "there is nothing to draw without a VFX_VERTEX and a VFX_FRAGMENT function";
    }
    for (const pipeline::Entry& entry : stages.entries) {
        if (const auto obstacle = webgl.has_form(stages, entry) ? webgl.find_obstacle(stages, entry) : std::nullopt) {
            return fmt::format("WebGL 2 cannot run '{}', because {}", entry.name, *obstacle);
        }
    }
    return std::nullopt;
}

} // namespace

Json describe_page(const compiler::Program& program, const draw::Settings& settings) {
    Json page{{"name", program.unit.stem}, {"tabs", code_tabs(program)}};
    if (const std::optional<std::string> obstacle = find_webgl_obstacle(program.unit)) {
        page["obstacle"] = *obstacle;
        return page;
    }
    // The page draws upside down and then turns the picture over, so that pixel rows count from the top.
    targets::Unit unit = program.unit;
    unit.pipeline.conventions = {.flip_y = true, .clip_minus_one = true};
    const targets::Target& webgl = glsl::es300_target();
    try {
        for (const ir::Stage stage : {ir::Stage::Vertex, ir::Stage::Fragment}) {
            page["shaders"][std::string(ir::name_of(stage))] =
                webgl.printer.entry(webgl, unit, *unit.pipeline.find_entry(stage, unit.pipeline.geometry.has_value()));
        }
    } catch (const Error& error) {
        page["obstacle"] = std::string("WebGL 2 cannot run this: ") + error.what();
        return page;
    }
    page["reflection"] = Json::parse(targets::reflection_file(unit));
    page["scene"] = describe_scene(unit, settings);
    return page;
}

std::string page_text(const Json& page) {
    std::string script;
    for (const char* name : {"bytes", "camera", "particles", "textures", "renderer", "controls", "main"}) {
        script += embedded_text(fmt::format("templates/preview/{}.js", name));
    }
    // With no '<' in it, the data can neither end its element nor open a comment.
    const std::string data = replace_all(page.dump(-1, ' ', false, Json::error_handler_t::replace), "<", "\\u003c");
    return targets::render_template("preview/page.html",
                                    {{"title", escape_markup(page.at("name").get<std::string>())},
                                     {"style", embedded_text("templates/preview/page.css")},
                                     {"backdrop", embedded_text("templates/preview/backdrop.glsl")},
                                     {"data", data},
                                     {"script", script}});
}

std::string obstacle_warning(const std::string& path, const Json& page) {
    return page.contains("obstacle") ? fmt::format("{}: warning: the page shows only the code: {}\n", path,
                                                   page["obstacle"].get<std::string>())
                                     : "";
}

std::string write_page(const Request& request) {
    const Json page = describe_page(compiler::load(request.path, request.configuration), request.settings);
    write_file(request.output, page_text(page));
    return obstacle_warning(request.path, page);
}

} // namespace vfxgen::preview
