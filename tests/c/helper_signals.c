/* The host's signals never land on a helper thread, but the faults of its integrand still reach its handlers. */
#define _POSIX_C_SOURCE 200809L

#include <signal.h>

#include "on_helpers.h"

static volatile sig_atomic_t last_signal;
static void note(int signal) { last_signal = signal; }

static int is_blocked(int signal) {
    sigset_t mask;
    EXPECT(pthread_sigmask(SIG_BLOCK, NULL, &mask) == 0);
    return sigismember(&mask, signal);
}

static void inspect_mask(void) {
    const int sent[] = {SIGINT, SIGTERM, SIGHUP, SIGALRM, SIGCHLD, SIGUSR1, SIGUSR2, SIGXCPU};
    const int faults[] = {SIGFPE, SIGSEGV, SIGBUS, SIGILL, SIGABRT};
    for (size_t k = 0; k < sizeof sent / sizeof *sent; k++) EXPECT(is_blocked(sent[k]));
    for (size_t k = 0; k < sizeof faults / sizeof *faults; k++) EXPECT(!is_blocked(faults[k]));
}

static void fault(void) { raise(SIGFPE); }

int main(void) {
    sigset_t own;
    sigemptyset(&own);
    sigaddset(&own, SIGUSR2);
    EXPECT(pthread_sigmask(SIG_SETMASK, &own, NULL) == 0);
    run_on_helper(inspect_mask);
    EXPECT(is_blocked(SIGUSR2) && !is_blocked(SIGUSR1) && !is_blocked(SIGINT));

    signal(SIGFPE, note);
    run_on_helper(fault);
    EXPECT(last_signal == SIGFPE);
    return EXIT_SUCCESS;
}
