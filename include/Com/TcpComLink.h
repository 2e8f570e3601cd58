/* CSlim installs this header under Com/. */
#include "../CSlim/TcpComLink.h"
