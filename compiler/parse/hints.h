// Errors about unknown names, each with the likeliest remedy.
#pragma once

#include "compiler/parse/scope.h"

// Ends the parse if the tokens at `token` are plainly C++.
void refuse_cplusplus(Parser *parser, const Token *token);

void report_undeclared(Parser *parser, const Token *token);
void report_unknown_type(Parser *parser, const Token *token);
void report_unknown_member(Parser *parser, const Type *record, const Token *token);
void warn_of_implicit_declaration(Parser *parser, const Token *token, bool is_defined_later);
// "", or which header defines the tag of an incomplete type, to end a message with.
const char *incomplete_type_hint(Parser *parser, const Type *type);
