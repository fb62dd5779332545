#include "devices/machines/http_client.h"

#include "devices/machines/control_link.h"

#include <fmt/core.h>

#include <utility>
// Boost 1.74 needs <utility> first.
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>

namespace chatter {
namespace {

namespace http = boost::beast::http;
using Clock = std::chrono::steady_clock;
using Parser = http::response_parser<http::string_body>;

constexpr std::size_t largestReply = 8U << 20U; // a whole shop's probe is well under a megabyte

/// Takes from `bytes` what the parser can use so far.
void feed(Parser& parser, std::string& bytes) {
    boost::beast::error_code error;
    while (!bytes.empty() && !parser.is_done() && !error) {
        bytes.erase(0, parser.put(boost::asio::const_buffer(bytes.data(), bytes.size()), error));
    }
    if (error == http::error::body_limit || bytes.size() > largestReply) {
        throw Error("its reply is too large; name one device in the address");
    }
    if (error && error != http::error::need_more) {
        throw Error("its reply is not HTTP; check the port");
    }
}

} // namespace

std::string HttpClient::get(const std::string& path) {
    if (stream_) {
        try {
            return exchange(path);
        } catch (const HttpRefusal&) {
            throw;
        } catch (const Error&) { // a server may close a kept connection at any time
        }
    }
    stream_ = openByteStream(server_, stop_);
    return exchange(path);
}

std::string HttpClient::exchange(const std::string& path) {
    std::unique_ptr<ByteStream> stream = std::move(stream_);
    stream->write(
        fmt::format("GET {} HTTP/1.1\r\nHost: {}\r\nAccept: text/xml\r\n\r\n", path, server_.target()));
    Parser parser;
    parser.body_limit(largestReply);
    std::string bytes;
    const Clock::time_point deadline = Clock::now() + linkPatience;
    while (!parser.is_done()) {
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
        if (left.count() <= 0 || stop_.stop_requested()) {
            throw Error("it does not answer");
        }
        try {
            bytes += stream->read(left, stop_);
        } catch (const Error&) {
            if (!parser.is_header_done() || !parser.need_eof()) {
                throw;
            }
            break; // a body of no stated length ends with the connection
        }
        feed(parser, bytes);
    }
    if (parser.get().result() != http::status::ok) {
        throw HttpRefusal(
            fmt::format("it answers {} with HTTP status {}; check the address and the device's name",
                        path.substr(0, path.find('?')), parser.get().result_int()));
    }
    if (parser.keep_alive()) {
        stream_ = std::move(stream);
    }
    return std::move(parser.get().body());
}

} // namespace chatter
