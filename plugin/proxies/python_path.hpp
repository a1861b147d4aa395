#pragma once

namespace vem::client {

/// Lets Python import the module paravem, which lies beside the plugin.
void extend_python_path();

}  // namespace vem::client
