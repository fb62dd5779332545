#include "app/cli/json.h"

#include <nlohmann/json.hpp>

namespace chatter {

Json::Json(double number) : text_(nlohmann::json(number).dump()) {}

Json::Json(std::string_view text)
    : text_(nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)) {}

Json Json::object(const Members& members) {
    Json result;
    result.text_ = "{";
    for (const auto& [key, value] : members) {
        result.text_ += (result.text_.size() > 1 ? "," : "") + Json(key).text() + ':' + value.text();
    }
    result.text_ += '}';
    return result;
}

} // namespace chatter
