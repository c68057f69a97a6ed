// Stands in for the Vulkan loader and passes every call on, except those that TEXELKIT_FAULT says should fail:
//
//   lost-at-wait:N, lost-at-submit:N   the device is lost from the Nth such call on, counting from 0
//   memory:N                           an allocation that would take the total past N MiB fails
//   no-storage:0                       R32_UINT cannot be a storage image
//   trace:0                            nothing fails, and the file TEXELKIT_TRACE gets a line for each command buffer, each
//                                      buffer that is filled, and each barrier between two storage uses of an image
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OUT_OF_DEVICE_MEMORY = -2, DEVICE_LOST = -4, R32_UINT = 98, STORAGE_IMAGE_FEATURES = 0x6 };
enum { LAYOUT_GENERAL = 1, SHADER_READ = 0x20, SHADER_WRITE = 0x40 };

typedef void *Lookup(void *handle, const char *name);
typedef struct { int32_t type; const void *next; uint64_t size; } AllocateInfo;
typedef struct {
    int32_t type;
    const void *next;
    uint32_t access[2], layouts[2], queues[2];
    uint64_t image;
    uint32_t range[5];
} ImageBarrier;

static Lookup *real_device_lookup;
static int (*real_wait)(void *, const void *, uint64_t);
static int (*real_submit)(void *, uint32_t, const void *, uint64_t);
static int (*real_allocate)(void *, const AllocateInfo *, const void *, uint64_t *);
static void (*real_format_properties)(void *, int32_t, uint32_t *);
static int (*real_begin)(void *, const void *);
static void (*real_fill)(void *, uint64_t, uint64_t, uint64_t, uint32_t);
static void (*real_barrier)(void *, uint32_t, uint32_t, uint32_t, uint32_t, const void *, uint32_t, const void *, uint32_t,
                            const ImageBarrier *);

// The number after the fault's name, or -1 if another fault is wanted.
static long fault(const char *name) {
    const char *wanted = getenv("TEXELKIT_FAULT");
    size_t length = strlen(name);
    return wanted && !strncmp(wanted, name, length) ? atol(wanted + length + 1) : -1;
}

static int wait_semaphores(void *device, const void *info, uint64_t timeout) {
    static atomic_long calls;
    // The work ends first, as it does in a real reset, so that nothing in use is destroyed afterwards.
    int result = real_wait(device, info, timeout);
    return calls++ >= fault("lost-at-wait") ? DEVICE_LOST : result;
}

static int submit(void *queue, uint32_t count, const void *batches, uint64_t fence) {
    static atomic_long calls;
    return calls++ >= fault("lost-at-submit") ? DEVICE_LOST : real_submit(queue, count, batches, fence);
}

static int allocate(void *device, const AllocateInfo *info, const void *allocator, uint64_t *memory) {
    static atomic_ullong total;
    if (total + info->size > (uint64_t)fault("memory") << 20) return OUT_OF_DEVICE_MEMORY;
    total += info->size;
    return real_allocate(device, info, allocator, memory);
}

static void format_properties(void *adapter, int32_t format, uint32_t *features) {
    real_format_properties(adapter, format, features);
    if (format == R32_UINT) features[1] &= ~STORAGE_IMAGE_FEATURES;
}

static void trace(const char *line) {
    FILE *file = fopen(getenv("TEXELKIT_TRACE"), "a");
    fprintf(file, "%s\n", line);
    fclose(file);
}

static int begin(void *commands, const void *info) {
    trace("command buffer");
    return real_begin(commands, info);
}

static void fill(void *commands, uint64_t buffer, uint64_t offset, uint64_t size, uint32_t value) {
    trace("fill");
    real_fill(commands, buffer, offset, size, value);
}

static const char *access_name(uint32_t access) {
    return access == SHADER_READ ? "read-only" : access == SHADER_WRITE ? "write-only" : "read-write";
}

static void barrier(void *commands, uint32_t from, uint32_t to, uint32_t flags, uint32_t memory_count, const void *memory,
                    uint32_t buffer_count, const void *buffers, uint32_t image_count, const ImageBarrier *images) {
    for (const ImageBarrier *image = images; image < images + image_count; image++) {
        if (image->layouts[0] != LAYOUT_GENERAL || image->layouts[1] != LAYOUT_GENERAL) continue;
        char line[64];
        snprintf(line, sizeof line, "%s to %s", access_name(image->access[0]), access_name(image->access[1]));
        trace(line);
    }
    real_barrier(commands, from, to, flags, memory_count, memory, buffer_count, buffers, image_count, images);
}

#define REPLACE(when, function, real, ours) \
    if (found && fault(when) >= 0 && !strncmp(name, function, strlen(function)) && !strchr(name, '2')) \
        return real = found, ours

static void *device_lookup(void *device, const char *name) {
    void *found = real_device_lookup(device, name);
    REPLACE("lost-at-wait", "vkWaitSemaphores", real_wait, wait_semaphores);
    REPLACE("lost-at-submit", "vkQueueSubmit", real_submit, submit);
    REPLACE("memory", "vkAllocateMemory", real_allocate, allocate);
    REPLACE("trace", "vkBeginCommandBuffer", real_begin, begin);
    REPLACE("trace", "vkCmdFillBuffer", real_fill, fill);
    REPLACE("trace", "vkCmdPipelineBarrier", real_barrier, barrier);
    return found;
}

void *vkGetInstanceProcAddr(void *instance, const char *name) {
    // Deep binding keeps the loader's calls to its own entry point from coming back here.
    Lookup *real_lookup = dlsym(dlopen(REAL_LOADER, RTLD_NOW | RTLD_DEEPBIND), "vkGetInstanceProcAddr");
    void *found = real_lookup(instance, name);
    REPLACE("no-storage", "vkGetPhysicalDeviceFormatProperties", real_format_properties, format_properties);
    if (strcmp(name, "vkGetDeviceProcAddr")) return found;
    real_device_lookup = found;
    return device_lookup;
}
