/* One thread makes the process's first calls, an instruction at a time. After each of the library's instructions
 * another thread forks, and the child makes the same calls. A lock held at any of those moments would hang it. */
#define _GNU_SOURCE

#include "../c/expect.h"

#if defined(__x86_64__) && defined(__GLIBC__)

#include <link.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TRAP_FLAG = 0x100, MOST_CODE = 1 << 26 };

static int stopped[2], resumed[2];
static volatile sig_atomic_t is_stepping;
static uintptr_t code_start, code_size;

static int find_code(struct dl_phdr_info *file, size_t size, void *unused) {
    (void)size, (void)unused;
    for (int k = 0; k < file->dlpi_phnum; k++)
        if (strstr(file->dlpi_name, "/libsbc.so") && file->dlpi_phdr[k].p_flags & PF_X)
            code_start = file->dlpi_addr + file->dlpi_phdr[k].p_vaddr, code_size = file->dlpi_phdr[k].p_memsz;
    return code_size > 0;
}

static void first_calls(void) {
    const double triangle[] = {0, 0, 2, 0, 0, 1};
    double area;
    sbc_region *region = sbc_region_new();
    EXPECT_OK(sbc_region_set_polygon(region, 3, triangle, 0, NULL, 0));
    EXPECT_OK(sbc_region_moments(region, 0, NULL, 1, &area));
    EXPECT_CLOSE(area, 1.0);
    sbc_region_free(region);
}

/* Inside malloc a fork would wait for this thread, and a loop shows nothing new on its later rounds. */
static int is_new_in_library(uintptr_t address) {
    static char seen[MOST_CODE];
    const uintptr_t offset = address - code_start;
    return offset < code_size && !seen[offset] && ++seen[offset];
}

static void after_instruction(int signal, siginfo_t *info, void *context) {
    greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    char byte = 0;
    (void)signal, (void)info;
    registers[REG_EFL] = is_stepping ? registers[REG_EFL] | TRAP_FLAG : registers[REG_EFL] & ~TRAP_FLAG;
    if (is_new_in_library((uintptr_t)registers[REG_RIP]))
        EXPECT(write(stopped[1], &byte, 1) == 1 && read(resumed[0], &byte, 1) == 1);
}

static void *step_through(void *unused) {
    is_stepping = 1;
    raise(SIGTRAP);
    first_calls();
    is_stepping = 0;
    close(stopped[1]);
    return unused;
}

int main(void) {
    struct sigaction action;
    memset(&action, 0, sizeof action);
    action.sa_sigaction = after_instruction, action.sa_flags = SA_SIGINFO;
    EXPECT(dl_iterate_phdr(find_code, NULL) && code_size <= MOST_CODE);
    EXPECT(pipe(stopped) == 0 && pipe(resumed) == 0 && sigaction(SIGTRAP, &action, NULL) == 0);

    pthread_t thread;
    EXPECT(pthread_create(&thread, NULL, step_through, NULL) == 0);
    int n_forks = 0, status;
    for (char byte; read(stopped[0], &byte, 1) == 1; n_forks++) {
        const pid_t child = fork();
        if (child == 0) alarm(20), first_calls(), _exit(EXIT_SUCCESS);
        EXPECT(waitpid(child, &status, 0) == child);
        if (status != 0) return printf("child %d hung or failed\n", n_forks), EXIT_FAILURE;
        EXPECT(write(resumed[1], &byte, 1) == 1);
    }
    EXPECT(pthread_join(thread, NULL) == 0 && n_forks > 500);
    return EXIT_SUCCESS;
}

#else

int main(void) {
    puts("single steps need x86-64 and glibc");
    return EXIT_SKIPPED;
}

#endif
