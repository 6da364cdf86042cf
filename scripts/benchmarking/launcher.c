/* launcher REPORT COMMAND...: runs a command, and writes its CPU seconds, elapsed seconds and peak
   resident KiB to REPORT. Linux counts the memory of the process that forks in its child's peak,
   so the parent has to be far smaller than Python. */

#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { TIME_LIMIT_SECONDS = 300, CANNOT_RUN = 127, KILLED_BY_SIGNAL = 128 };

static double seconds(struct timeval time) { return time.tv_sec + time.tv_usec / 1e6; }

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
  if (count < 3) return CANNOT_RUN;
  double start = now();
  pid_t child = fork();
  if (child == 0) {
    alarm(TIME_LIMIT_SECONDS);
    execvp(arguments[2], arguments + 2);
    perror(arguments[2]);
    _exit(CANNOT_RUN);
  }
  int status;
  struct rusage usage;
  if (child < 0 || wait4(child, &status, 0, &usage) < 0) return CANNOT_RUN;
  double elapsed = now() - start;
  FILE *report = fopen(arguments[1], "w");
  if (!report) return CANNOT_RUN;
  fprintf(report, "%.6f %.6f %ld\n", seconds(usage.ru_utime) + seconds(usage.ru_stime), elapsed,
          usage.ru_maxrss);
  fclose(report);
  return WIFEXITED(status) ? WEXITSTATUS(status) : KILLED_BY_SIGNAL + WTERMSIG(status);
}
