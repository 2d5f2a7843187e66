/* Forks a child under limits, and takes its answer through a pipe. */
#include "platform/isolate.h"

#include "base/array.h"
#include "base/error.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#ifdef __linux__
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#endif

/* The clock only catches a child that sleeps, so it leaves room for a busy machine. */
enum { CLOCK_SECONDS_PER_CPU_SECOND = 20, POLL_MILLISECONDS = 50 };

/* A first defence, which counts memory that is reserved and never used, and the packed result. */
enum { ADDRESS_SPACE_PER_MEMORY = 4 };

/* Goes before the result. */
typedef struct answer {
    gn_error error;
    size_t size;
} answer;

typedef struct child {
    const gn_isolated_job *job;
    const gn_load_def *load;
    int pipe;
    double start;
} child;

/* The child's own state. The verdicts are written ahead, since a signal handler sends them. */
typedef struct servant {
    const gn_isolated_job *job;
    int pipe;
    answer reply, verdicts[GN_EXCESSES];
} servant;

static void set_limit(int resource, rlim_t soft, rlim_t hard) {
    setrlimit(resource, &(struct rlimit){soft, hard});
}

static void limit_address_space(size_t extra) {
    size_t mapped = gn_mapped_bytes();
    if (mapped) set_limit(RLIMIT_AS, mapped + extra, mapped + extra);
}

static void forbid_network(void) {
#ifdef __linux__
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_socket, 3, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_execve, 2, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_execveat, 1, 0),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EACCES)};
    struct sock_fprog program = {GN_COUNT_OF(rules), rules};
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program);
#endif
}

/* The host's crash handlers and terminal are not the child's to use. */
static void confine(const gn_isolated_job *job) {
    const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGXCPU, SIGPIPE, SIGINT};
    for (size_t i = 0; i < GN_COUNT_OF(signals); i++) signal(signals[i], SIG_DFL);
    int nowhere = open("/dev/null", O_RDWR);
    for (int stream = 0; nowhere >= 0 && stream < 3; stream++) dup2(nowhere, stream);
    set_limit(RLIMIT_CORE, 0, 0);
    set_limit(RLIMIT_CPU, job->seconds, job->seconds + 1);
    limit_address_space(ADDRESS_SPACE_PER_MEMORY * job->limits.memory);
    forbid_network();
}

static void send_all(int pipe, const void *data, size_t size) {
    for (const char *at = data; size;) {
        ssize_t sent = write(pipe, at, size);
        if (sent < 0 && errno == EINTR) continue;
        if (sent <= 0) _exit(1);
        at += sent;
        size -= (size_t)sent;
    }
}

static void write_verdicts(const gn_isolated_job *job, answer *verdicts) {
    gn_set_error(&verdicts[GN_EXCESS_MEMORY].error, GN_ERROR_LIMIT,
                 "%s needs more than the limit of %zu MB for it", job->name,
                 job->limits.memory >> 20);
    gn_set_error(&verdicts[GN_EXCESS_HOLLOW].error, GN_ERROR_LIMIT,
                 "it claims far more than it holds: %s set aside over %zu MB that stayed empty",
                 job->name, job->limits.hollow >> 20);
    gn_set_error(&verdicts[GN_EXCESS_STALL].error, GN_ERROR_LIMIT,
                 "%s did not finish: it got no further in %u seconds", job->name,
                 job->limits.stalled_seconds);
}

static _Noreturn void send_verdict(void *user, gn_excess excess) {
    const servant *self = user;
    send_all(self->pipe, &self->verdicts[excess], sizeof(answer));
    _exit(0);
}

static bool run_job(void *user) {
    servant *self = user;
    return self->job->run(self->job->context, &self->reply.error);
}

static _Noreturn void serve(const gn_isolated_job *job, int pipe) {
    /* The host may have closed a standard stream. */
    servant self = {job, .pipe = fcntl(pipe, F_DUPFD, 3)};
    confine(job);
    write_verdicts(job, self.verdicts);
    gn_bytes result = {0};
    if (gn_watch(job->limits, send_verdict, run_job, &self)) {
        if (!job->pack(job->context, &result)) send_verdict(&self, GN_EXCESS_MEMORY);
        self.reply = (answer){.size = result.size};
    }
    send_all(self.pipe, &self.reply, sizeof self.reply);
    send_all(self.pipe, result.data, self.reply.size);
    _exit(0);
}

static bool too_slow(const gn_isolated_job *job, gn_error *error) {
    return GN_FAIL(error, GN_ERROR_LIMIT, "%s did not finish within the limit of %u seconds",
                   job->name, job->seconds);
}

static bool crashed(const gn_isolated_job *job, gn_error *error) {
    return GN_FAIL(error, GN_ERROR_FORMAT,
                   "%s crashed on it; it is broken, or needs more than the limit of %zu MB",
                   job->name, job->limits.memory >> 20);
}

static bool receive(child *from, void *data, size_t size, gn_error *error) {
    for (char *at = data; size;) {
        double waited = gn_clock() - from->start;
        if (waited > (double)from->job->seconds * CLOCK_SECONDS_PER_CPU_SECOND)
            return too_slow(from->job, error);
        if (poll(&(struct pollfd){from->pipe, POLLIN, 0}, 1, POLL_MILLISECONDS) <= 0) {
            /* The child tells nothing, so the bar creeps toward its end. */
            if (!gn_progress(from->load, "reading the model", waited / (waited + 2), error))
                return false;
            continue;
        }
        ssize_t got = read(from->pipe, at, size);
        if (got < 0 && errno == EINTR) continue;
        if (got <= 0) return crashed(from->job, error);
        at += got;
        size -= (size_t)got;
    }
    return true;
}

static bool receive_answer(child *from, gn_bytes *result, gn_error *error) {
    answer reply;
    if (!receive(from, &reply, sizeof reply, error)) return false;
    if (reply.error.status != GN_OK)
        return GN_FAIL(error, reply.error.status, "%.2000s", reply.error.message);
    if (reply.size > ADDRESS_SPACE_PER_MEMORY * from->job->limits.memory)
        return crashed(from->job, error);
    *result = (gn_bytes){calloc(reply.size + 1, 1), reply.size};
    if (!result->data) return gn_out_of_memory(error);
    if (receive(from, result->data, result->size, error)) return true;
    free(result->data);
    *result = (gn_bytes){0};
    return false;
}

static bool cannot_start(const gn_isolated_job *job, gn_error *error) {
    return GN_FAIL(error, GN_ERROR_MEMORY, "cannot start a process for %s: %s", job->name,
                   strerror(errno));
}

bool gn_isolate(const gn_isolated_job *job, const gn_load_def *load, gn_bytes *result,
                gn_error *error) {
    int ends[2];
    if (pipe(ends)) return cannot_start(job, error);
    for (int i = 0; i < 2; i++) fcntl(ends[i], F_SETFD, FD_CLOEXEC);
    pid_t process = fork();
    if (process == 0) {
        close(ends[0]);
        serve(job, ends[1]);
    }
    bool done = process > 0 || cannot_start(job, error);
    close(ends[1]);
    done = done && receive_answer(&(child){job, load, ends[0], gn_clock()}, result, error);
    close(ends[0]);

    int status = 0;
    if (process > 0 && waitpid(process, &status, WNOHANG) == 0) {
        kill(process, SIGKILL);
        while (waitpid(process, &status, 0) < 0 && errno == EINTR) continue;
    }
    if (!done && WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU) return too_slow(job, error);
    return done;
}

void *gn_library_load(const char *name, gn_error *error) {
    void *library = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
    if (!library) gn_set_error(error, GN_ERROR_FILE, "%s", dlerror());
    return library;
}

bool gn_library_find(void *library, const char *name, void *pointer, gn_error *error) {
    void *address = dlsym(library, name);
    memcpy(pointer, &address, sizeof address);
    return address || GN_FAIL(error, GN_ERROR_FILE, "%s", dlerror());
}
