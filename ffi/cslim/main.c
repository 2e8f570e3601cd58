/* The default main. It has its own file, so that the linker leaves it out of a program that has a
 * main already. */
#include "internal.h"

int main(int argc, char **argv) {
    Slim *slim = Slim_Create();
    const int status = slimwire_cslim_serve(slim, argc, argv);
    Slim_Destroy(slim);
    return status;
}
