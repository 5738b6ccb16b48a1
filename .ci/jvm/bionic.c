/* What TFLite's library for Android needs from Android's C library, and a desktop's lacks. */
#include <errno.h>
#include <malloc.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

char __sF[3 * 152]; /* Android's three standard streams, which the desktop's functions cannot write to. */

int *__errno(void) { return &errno; }

size_t __strlen_chk(const char *text, size_t room) { return strnlen(text, room); }

void android_set_abort_message(const char *message) { fputs(message, stderr); }

int __android_log_vprint(int priority, const char *tag, const char *format, va_list values) {
  return fprintf(stderr, "\n%d %s: ", priority, tag) + vfprintf(stderr, format, values);
}

/* Without an Android version, TFLite leaves out XNNPACK, and is fifty times slower. */
int __system_property_get(const char *name, char *value) {
  return (int)strlen(strcpy(value, strcmp(name, "ro.build.version.sdk") ? "" : "35"));
}

/* These stand for vfprintf, fprintf and fputc, with which TFLite repeats its log on Android's standard error. */
int vfprntfa(void) { return 0; }
int fprntfa(void) { return 0; }
int fptca(void) { return 0; }

/* These stand for memalign and posix_memalign. AVX-512 needs 64 bytes, and the build expects no phone to have it. */
void *memlgn_a(size_t bytes, size_t size) { return memalign(bytes > 64 ? bytes : 64, size); }
int posix_memlgn_a(void **memory, size_t bytes, size_t size) { return (*memory = memlgn_a(bytes, size)) ? 0 : ENOMEM; }

/* Stands for sysconf, whose questions have other numbers on Android. */
long syscnfa(int question) { return question == 39 || question == 40 ? getpagesize() : sysconf(_SC_NPROCESSORS_ONLN); }
