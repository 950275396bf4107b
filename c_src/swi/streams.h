/* Direct access to the streams of native_decode/2 and native_open_text/3. */
#ifndef CIFF_SWI_STREAMS_H
#define CIFF_SWI_STREAMS_H

#include "swi/terms/convert.h"
#include "swi/text/skim.h"

/* Where the stream stands; the bytes last until it is closed. Both return false with an exception. */
bool text_position(term_t stream, SkimPosition *position);
bool text_advance(term_t stream, SkimPosition position);

#endif
