// The playground, the tutorial, the API reference and the script that embeds an example.
#pragma once

#include "base/embedded.h"
#include "server/exchange.h"

// What web/build.js wrote.
extern const EmbeddedFile page_files[];

extern const Route page_routes[];

// GET /lessons: [{name, text}], the built-in lessons together with those of --lessons.
void handle_lessons(Exchange *exchange);
