#include "rules/frame/context.hpp"

namespace clippy::rules::groupshared_volatile {
namespace {

void check(Context& context) {
    for (const sema::Variable* variable : context.program().globals) {
        if (variable->storage != sema::Storage::GroupShared || !variable->has(Modifier::Volatile))
            continue;
        TokenRange word{variable->typeRange.first, variable->typeRange.first};
        while (word.first > 0 && context.stream().tokens[word.first - 1].is(TokenKind::Modifier))
            word.last = --word.first;
        while (word.first < variable->typeRange.last &&
               context.stream().tokens[word.first].text != "volatile")
            word.last = ++word.first;
        context
            .report(word, "DXC does not accept `volatile` on groupshared memory, and it would not make "
                          "writes visible to other threads")
            .help("remove it, and put a barrier wherever one thread reads what another wrote")
            .suggestion("remove `volatile`",
                        {context.stream().tokens[word.first].text == "volatile" ? context.edit().remove(word)
                                                                                : std::nullopt});
    }
}

} // namespace

extern const Rule rule = {
    .id = "groupshared-volatile",
    .category = "workgroup",
    .group = Group::Correctness,
    .fix = FixKind::Suggestion,
    .summary = "`volatile` on a groupshared variable",
    .check = check,
    .readsUnusedCode = true,
};

} // namespace clippy::rules::groupshared_volatile
