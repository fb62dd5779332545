#include "devices/open_source.h"

#include "devices/audio/audio_source.h"
#include "devices/ni/ni_source.h"
#include "devices/sources/channel_settings.h"
#include "devices/sources/schemes.h"

namespace chatter {

std::unique_ptr<Source> openSource(std::string_view address, const SourceOptions& options) {
    static const std::vector<SourceScheme> schemes{fileScheme(),   simScheme(),   audioScheme(),
                                                   serialScheme(), tcpScheme(),   bluetoothScheme(),
                                                   niScheme(),     hammerScheme()};

    const Address parts(address);
    std::string forms;
    for (const SourceScheme& scheme : schemes) {
        if (scheme.name == parts.scheme()) {
            parts.allowOnly(scheme.parameters);
            return withChannelSettings(scheme.open(parts, options), options.channels);
        }
        forms += (forms.empty() ? "" : " or ") + std::string(scheme.form);
    }
    parts.refuse("this is not the address of a source that can be opened; write " + forms);
}

} // namespace chatter
