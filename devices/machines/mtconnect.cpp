// mtconnect: a machine behind an MTConnect agent, which can only be read.
#include "core/base/text.h"
#include "devices/machines/adapters.h"
#include "devices/machines/http_client.h"
#include "devices/machines/mtconnect_documents.h"

#include <QByteArray>

#include <array>

namespace chatter {
namespace {

constexpr int httpPort = 80;

struct Agent {
    Address server;
    std::string path; ///< empty, or "/DEVICE"
    std::optional<std::string> spindle;
};

class MtConnectLink final : public ControlLink {
public:
    MtConnectLink(const Agent& agent, const std::stop_token& stop)
        : agent_(agent), http_(agent.server, stop) {}

    std::optional<MachineState> poll() override {
        const MtCurrent current = askCurrent();
        if (instance_ != current.instance) {
            items_ = parseMtProbe(http_.get(agent_.path + "/probe"), agent_.spindle);
            instance_ = current.instance;
        }
        return mtConnectState(items_, current);
    }

private:
    /// A machine has hundreds of items, and the smallest agents take long to write them all.
    MtCurrent askCurrent() {
        if (filters_) {
            static const std::string filter =
                QByteArray::fromStdString(mtItemsPath()).toPercentEncoding().toStdString();
            try {
                const std::string reply = http_.get(agent_.path + "/current?path=" + filter);
                if (reply.find("<MTConnectError") == std::string::npos) {
                    return parseMtCurrent(reply);
                }
            } catch (const HttpRefusal&) { // not every agent knows XPath
            }
            filters_ = false;
        }
        return parseMtCurrent(http_.get(agent_.path + "/current"));
    }

    Agent agent_;
    bool filters_ = true;
    HttpClient http_;
    std::optional<std::string> instance_; ///< of the agent that items_ came from
    std::vector<MtItem> items_;
};

/// Without the request that an address copied from a browser ends in.
std::string basePath(std::string_view path) {
    for (const std::string_view ending : {"/", "/probe", "/current", "/sample"}) {
        path.remove_suffix(path.ends_with(ending) ? ending.size() : 0);
    }
    return QByteArray(path.data(), std::ssize(path)).toPercentEncoding("/%").toStdString();
}

} // namespace

ControlAdapter mtConnectAdapter(const Address& address) {
    address.allowOnly(std::array<std::string_view, 1>{"spindle"});
    constexpr std::string_view http = "http://";
    std::string_view url = address.target();
    if (url.find('@') != std::string_view::npos) { // not quoted, as it may hold a password
        throw UsageError(
            "mtconnect: an agent that needs a login cannot be read; give its plain http:// address");
    }
    if (lowerCase(url).starts_with(http)) {
        url.remove_prefix(http.size());
    } else if (url.find("://") != std::string_view::npos) {
        address.refuse("only http:// is understood, as in mtconnect:http://HOST:5000/DEVICE");
    }
    const std::string_view server = url.substr(0, url.find('/'));
    const Agent agent{tcpAddress(address, server, httpPort), basePath(url.substr(server.size())),
                      address.text("spindle")};
    return {MachineInfo{.title = "MTConnect at " + std::string(server) + agent.path, .takesOverrides = false},
            [agent](const std::stop_token& stop) { return std::make_unique<MtConnectLink>(agent, stop); }};
}

} // namespace chatter
