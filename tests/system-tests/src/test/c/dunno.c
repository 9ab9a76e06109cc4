/* The benchmark's limit: a Postfix policy server on loopback that always answers DUNNO. Usage: dunno PORT
   Like the edge node, it has one event loop for each core, and deals connections out among them.
   With a single loop it would leave a core to the load generator, and be about a quarter quicker. */
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

static const char ANSWER[] = "action=DUNNO\n\n";

struct connection {
    int socket;
    char last; /* A request's two closing line feeds may come apart. */
};

static int answer(struct connection *from) {
    char bytes[4096];
    ssize_t length = read(from->socket, bytes, sizeof bytes);
    if (length <= 0) return 0;
    int whole = bytes[length - 1] == '\n' && (length > 1 ? bytes[length - 2] : from->last) == '\n';
    from->last = bytes[length - 1];
    return !whole || write(from->socket, ANSWER, sizeof ANSWER - 1) > 0;
}

static void *serve(void *loop) {
    for (struct epoll_event events[64];;) {
        for (int i = epoll_wait(*(int *) loop, events, 64, -1) - 1; i >= 0; i--) {
            struct connection *from = events[i].data.ptr;
            if (!answer(from)) {
                close(from->socket);
                free(from);
            }
        }
    }
    return NULL;
}

int main(int count, char **arguments) {
    int listener = socket(AF_INET, SOCK_STREAM, 0), on = 1;
    struct sockaddr_in address = {AF_INET, htons(count > 1 ? atoi(arguments[1]) : 0), {htonl(INADDR_LOOPBACK)}};
    if (bind(listener, (struct sockaddr *) &address, sizeof address) || listen(listener, 64)) {
        perror("dunno");
        return 1;
    }
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    int *loops = calloc(cores, sizeof *loops);
    for (long i = 0; i < cores; i++) {
        pthread_t thread;
        loops[i] = epoll_create1(0);
        pthread_create(&thread, NULL, serve, &loops[i]);
    }
    for (long i = 0;; i++) {
        struct connection *from = calloc(1, sizeof *from);
        from->socket = accept(listener, NULL, NULL);
        setsockopt(from->socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
        epoll_ctl(loops[i % cores], EPOLL_CTL_ADD, from->socket, &(struct epoll_event) {EPOLLIN, {.ptr = from}});
    }
}
