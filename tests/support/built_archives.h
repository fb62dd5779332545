// ZIP archives, workbooks and gzip files, built from their specifications without the readers' libraries.
#pragma once

#include <QByteArray>
#include <QList>

#include <cstdint>
#include <string>
#include <vector>

namespace chatter::test {

using NamedBytes = std::vector<std::pair<std::string, std::string>>;

inline std::string littleEndian(std::uint64_t number, std::size_t bytes) {
    std::string text;
    for (; text.size() < bytes; number >>= 8U) {
        text += static_cast<char>(number & 0xFFU);
    }
    return text;
}

inline std::string crc32Of(std::string_view bytes) {
    std::uint32_t sum = ~0U;
    for (const char byte : bytes) {
        sum ^= static_cast<unsigned char>(byte);
        for (int bit = 0; bit < 8; ++bit) {
            sum = (sum >> 1U) ^ ((sum & 1U) * 0xEDB88320U);
        }
    }
    return littleEndian(~sum, 4);
}

inline std::string gzipOf(const std::string& bytes) {
    // Qt puts a length and zlib's header before the deflated bytes, and a checksum after them.
    const std::string packed = qCompress(QByteArray::fromStdString(bytes)).toStdString();
    return std::string("\x1F\x8B\x08\0\0\0\0\0\0\x03", 10) + packed.substr(6, packed.size() - 10) +
           crc32Of(bytes) + littleEndian(bytes.size(), 4);
}

/// Its members are stored as they are.
inline std::string zipOf(const NamedBytes& members) {
    std::string body;
    std::string directory;
    for (const auto& [name, bytes] : members) {
        const std::string facts = littleEndian(20, 10) + crc32Of(bytes) + littleEndian(bytes.size(), 4) +
                                  littleEndian(bytes.size(), 4) + littleEndian(name.size(), 4);
        directory.append("PK\x01\x02").append(littleEndian(20, 2)).append(facts).append(10, '\0');
        directory.append(littleEndian(body.size(), 4)).append(name);
        body.append("PK\x03\x04").append(facts).append(name).append(bytes);
    }
    return body + directory + "PK\x05\x06" + littleEndian(0, 4) + littleEndian(members.size(), 2) +
           littleEndian(members.size(), 2) + littleEndian(directory.size(), 4) + littleEndian(body.size(), 6);
}

/// Each sheet is given as its <row> elements, the texts as <si> elements, and the styles as their lists.
inline std::string workbookOf(const NamedBytes& sheets, std::string_view texts = {},
                              std::string_view styles = {}) {
    const auto link = [](const std::string& id, const std::string& kind, const std::string& target) {
        return "<Relationship Id='" + id + "' Type='a/" + kind + "' Target='" + target + "'/>";
    };
    NamedBytes parts{{"_rels/.rels", "<Relationships>" + link("b", "officeDocument", "xl/workbook.xml") +
                                         "</Relationships>"},
                     {"xl/texts.xml", "<sst>" + std::string(texts) + "</sst>"},
                     {"xl/styles.xml", "<styleSheet>" + std::string(styles) + "</styleSheet>"}};
    std::string links = link("t", "sharedStrings", "texts.xml") + link("s", "styles", "/xl/styles.xml");
    std::string list;
    for (const auto& [name, rows] : sheets) {
        const std::string id = std::to_string(parts.size());
        parts.emplace_back("xl/" + id + ".xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
        links += link(id, "worksheet", id + ".xml");
        list.append("<sheet name='").append(name).append("' r:id='").append(id).append("'/>");
    }
    parts.emplace_back("xl/workbook.xml", "<workbook><sheets>" + list + "</sheets></workbook>");
    parts.emplace_back("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    return zipOf(parts);
}

/// The rows of a sheet, from lines whose cells are set apart by commas.
inline std::string sheetOf(const std::string& lines) {
    QByteArray rows;
    for (const QByteArray& line : QByteArray::fromStdString(lines).trimmed().split('\n')) {
        rows += "<row>";
        for (const QByteArray& cell : line.split(',')) {
            bool isNumber = false;
            cell.toDouble(&isNumber);
            rows +=
                isNumber ? "<c><v>" + cell + "</v></c>" : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>";
        }
        rows += "</row>";
    }
    return rows.toStdString();
}

} // namespace chatter::test
