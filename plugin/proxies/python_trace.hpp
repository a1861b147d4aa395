#pragma once

namespace vem::client {

/// ParaView writes a text property that has a line break as one triple-quoted string, even if it is a list.
/// From now on Python states and traces do so only where that reads back the same. Call it while tracing.
void mend_python_trace();

}  // namespace vem::client
