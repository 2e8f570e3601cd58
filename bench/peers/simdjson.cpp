// simdjson's DOM parser behind two C functions, which the benchmark loads.
#include <simdjson.h>

namespace {

simdjson::dom::parser parser;
simdjson::dom::element document;

size_t visit(simdjson::dom::element element) {
    if (!element.is_array()) {
        return element.get_string().value().size();
    }
    size_t sum = 0;
    for (simdjson::dom::element item : simdjson::dom::array(element)) {
        sum += 1 + visit(item);
    }
    return sum;
}

} // namespace

// `json` is followed by simdjson's padding, so the parser copies nothing.
extern "C" bool parse(const char *json, size_t size) {
    return parser.parse(json, size, false).get(document) == simdjson::SUCCESS;
}

// The sum of each list's count and each text's size, in what was parsed last.
extern "C" size_t checksum() { return visit(document); }
