/* CSlim installs this header under Com/. */
#include "../CSlim/SocketServer.h"
