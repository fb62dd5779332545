#include "bridge.h"
#include "core/setup_file/setup_file.h"

namespace chatterscope {

struct Setup::State {
    chatter::Setup setup;
};

Setup::Setup(std::shared_ptr<const State> state) : state_(std::move(state)) {}

Setup Setup::load(const std::filesystem::path& fileOrExample) {
    return translated(
        [&] { return Setup(std::make_shared<State>(State{chatter::loadSetup(fileOrExample)})); });
}

Setup Setup::parse(const std::string& toml) {
    return translated(
        [&] { return Setup(std::make_shared<State>(State{chatter::parseSetup(toml, "setup")})); });
}

std::string Setup::name() const {
    return state_->setup.name;
}

const chatter::Setup& SetupAccess::of(const Setup& setup) {
    return setup.state_->setup;
}

} // namespace chatterscope
