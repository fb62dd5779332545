// HTTP GET over one TCP connection, which is opened again when the server closes it.
#pragma once

#include "core/base/error.h"
#include "devices/transports/byte_stream.h"

namespace chatter {

/// The server answers, with another status than 200.
class HttpRefusal : public Error {
public:
    using Error::Error;
};

class HttpClient {
public:
    HttpClient(Address server, std::stop_token stop) : server_(std::move(server)), stop_(std::move(stop)) {}

    /// The body. Throws HttpRefusal, or Error for a reply that is late, damaged or huge.
    std::string get(const std::string& path);

private:
    std::string exchange(const std::string& path);

    Address server_;
    std::stop_token stop_;
    std::unique_ptr<ByteStream> stream_;
};

} // namespace chatter
