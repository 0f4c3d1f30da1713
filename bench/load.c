// A load generator for loopback that compares every response with the body it should have.
//
//   load PORT HOST TARGET URLS BODY_FILE CONNECTIONS SECONDS RATE ROUTE
//
// It asks for TARGET?N with N below URLS. SECONDS 0 asks for each once, and ends. RATE 0 is as fast
// as possible; otherwise latency counts from when a request was due, so a stall is not hidden.
// ROUTE is plain, tls, tunnel or tunnel-tls. It prints one line of JSON, or fails at a wrong response.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <openssl/ssl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

enum { MOST_SAMPLES = 1 << 24, HEAD_BYTES = 4096, GRACE_SECONDS = 600 };

struct connection {
  int socket, busy;
  SSL *tls;
  double due;
  long head_length, body_read;  // body_read is -1 until the head is whole.
  char head[HEAD_BYTES];
};

static const char *host, *target, *body;
static long urls, body_length, sent, answered;
static float latencies[MOST_SAMPLES];
static char buffer[256 * 1024];

static void require(int condition, const char *what, const char *detail) {
  if (!condition) {
    fprintf(stderr, "load: %s: %s\n", what, detail);
    exit(1);
  }
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static void open_connection(struct connection *c, int port, const char *route, SSL_CTX *context) {
  struct sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {0}};
  c->socket = socket(AF_INET, SOCK_STREAM, 0);
  setsockopt(c->socket, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
  require(!connect(c->socket, (void *)&address, sizeof address), "connect", strerror(errno));
  if (strstr(route, "tunnel")) {
    dprintf(c->socket, "CONNECT %s HTTP/1.1\r\nHost: %s\r\n\r\n", host, host);
    long length = read(c->socket, c->head, HEAD_BYTES - 1);
    require(length > 12 && !strncmp(c->head + 9, "200", 3), "CONNECT", c->head);
  }
  if (strstr(route, "tls")) {
    c->tls = SSL_new(context);
    SSL_set_fd(c->tls, c->socket);
    SSL_set_tlsext_host_name(c->tls, strndup(host, strcspn(host, ":")));
    require(SSL_connect(c->tls) == 1, "TLS", "the handshake failed");
  }
  fcntl(c->socket, F_SETFL, O_NONBLOCK);
}

static void ask(struct connection *c, long url, double due) {
  char request[1024];
  int length = snprintf(request, sizeof request,
      "GET %s?%ld HTTP/1.1\r\nHost: %s\r\nUser-Agent: Mozilla/5.0 (X11; Linux x86_64) "
      "AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36\r\nAccept: */*\r\n\r\n",
      target, url, host);
  long written = c->tls ? SSL_write(c->tls, request, length) : write(c->socket, request, length);
  require(written == length, "write", strerror(errno));
  c->busy = 1, c->due = due, c->head_length = 0, c->body_read = -1;
  sent++;
}

// Takes what belongs to the head from the buffer, and returns how much that was.
static long take_head(struct connection *c, long length) {
  long before = c->head_length, room = HEAD_BYTES - 1 - before, count = length < room ? length : room;
  require(room > 0, "the head is too long", c->head);
  memcpy(c->head + before, buffer, count);
  c->head[c->head_length += count] = 0;
  char *end = strstr(c->head, "\r\n\r\n");
  if (!end) return count;
  *end = 0;
  char *field = strcasestr(c->head, "\ncontent-length:");
  require(!strncmp(c->head + 9, "200", 3) && field && atol(field + 16) == body_length, "wrong head", c->head);
  c->body_read = 0;
  return end + 4 - c->head - before;
}

static void receive(struct connection *c) {
  while (c->busy) {
    long length = c->tls ? SSL_read(c->tls, buffer, sizeof buffer) : read(c->socket, buffer, sizeof buffer);
    if (length < 0 && errno == EAGAIN) return;
    require(length > 0, "the connection ended", strerror(errno));
    long start = c->body_read < 0 ? take_head(c, length) : 0, count = length - start;
    if (c->body_read < 0) continue;
    require(c->body_read + count <= body_length && !memcmp(body + c->body_read, buffer + start, count),
            "wrong body", c->head);
    if ((c->body_read += count) == body_length) {
      latencies[answered++ % MOST_SAMPLES] = now() - c->due;
      c->busy = 0;
    }
  }
}

static int ascending(const void *a, const void *b) {
  return (*(float *)a > *(float *)b) - (*(float *)a < *(float *)b);
}

int main(int count, char **arguments) {
  require(count == 10, "usage", "see the head of load.c");
  host = arguments[2], target = arguments[3], urls = atol(arguments[4]);
  int file = open(arguments[5], O_RDONLY), connections = atoi(arguments[6]), poll = epoll_create1(0);
  require(file >= 0, arguments[5], strerror(errno));
  body = mmap(NULL, body_length = lseek(file, 0, SEEK_END), PROT_READ, MAP_PRIVATE | MAP_POPULATE, file, 0);
  double seconds = atof(arguments[7]), rate = atof(arguments[8]);

  // The same cipher for every server. Certificates are not the subject here, and are not checked.
  SSL_CTX *context = SSL_CTX_new(TLS_client_method());
  SSL_CTX_set_ciphersuites(context, "TLS_AES_128_GCM_SHA256");
  SSL_CTX_set_read_ahead(context, 1);
  struct connection *all = calloc(connections, sizeof *all), **idle = calloc(connections, sizeof *idle);
  int idle_count = 0;
  for (struct connection *c = all; c < all + connections; c++) {
    open_connection(c, atoi(arguments[1]), arguments[9], context);
    epoll_ctl(poll, EPOLL_CTL_ADD, c->socket, &(struct epoll_event){EPOLLIN, {.ptr = c}});
    idle[idle_count++] = c;
  }
  // A server accepts a connection in its own time. One request on each keeps that off the clock.
  for (struct connection *c = all; seconds > 0 && c < all + connections; c++) {
    ask(c, 0, 0);
    for (double asked = now(); c->busy; receive(c)) require(now() < asked + GRACE_SECONDS, "timeout", "no answer");
  }
  sent = answered = 0;

  double start = now(), time = start;
  srandom(start * 1000);
  for (int asking = 1; asking || answered < sent; time = now()) {
    require(time < start + seconds + GRACE_SECONDS, "timeout", "responses are outstanding");
    while ((asking = seconds > 0 ? time < start + seconds : sent < urls) && idle_count > 0) {
      double due = rate > 0 ? start + sent / rate : time;
      if (due > time) break;
      ask(idle[--idle_count], seconds > 0 ? random() % urls : sent, due);
    }
    struct epoll_event events[64];
    for (int i = epoll_wait(poll, events, 64, rate > 0 ? 0 : 10); i-- > 0;) {
      struct connection *c = events[i].data.ptr;
      if (!c->busy) continue;
      receive(c);
      if (!c->busy) idle[idle_count++] = c;
    }
  }
  long samples = answered < MOST_SAMPLES ? answered : MOST_SAMPLES;
  qsort(latencies, samples, sizeof *latencies, ascending);
  printf("{\"requests\": %ld, \"seconds\": %f, \"p99_ms\": %f}\n", answered, time - start,
         latencies[samples * 99 / 100] * 1e3);
}
