// Stands in for the Vulkan loader, so that wgpu can open RADV's device for a chip that is not there. That device compiles
// and does nothing else, so only the calls that lead to a pipeline reach it. The others pretend to succeed.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

static PFN_vkGetDeviceProcAddr real_device_lookup;

static VkResult succeed(void) { return VK_SUCCESS; }

// The handle of a buffer or an image is its size, and that of memory its address.
static VkResult create(VkDevice device, const VkBaseInStructure *info, const void *allocator, uint64_t *handle) {
    *handle = info->sType == VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO ? ((const VkBufferCreateInfo *)info)->size : 256;
    return VK_SUCCESS;
}

static void requirements(VkDevice device, uint64_t handle, VkMemoryRequirements *needed) {
    *needed = (VkMemoryRequirements){.size = handle, .alignment = 256, .memoryTypeBits = 1};
}

static VkResult allocate(VkDevice device, const VkMemoryAllocateInfo *info, const void *allocator, void **memory) {
    return (*memory = calloc(1, info->allocationSize)) ? VK_SUCCESS : VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

static VkResult map(VkDevice device, char *memory, VkDeviceSize offset, VkDeviceSize size, VkFlags flags, void **mapped) {
    *mapped = memory + offset;
    return VK_SUCCESS;
}

static VkResult allocate_commands(VkDevice device, const VkCommandBufferAllocateInfo *info, void **buffers) {
    for (uint32_t index = 0; index < info->commandBufferCount; index++) buffers[index] = device;
    return VK_SUCCESS;
}

static VkResult finished(VkDevice device, VkSemaphore semaphore, uint64_t *value) {
    *value = INT64_MAX;
    return VK_SUCCESS;
}

static void one_heap(VkPhysicalDevice adapter, VkPhysicalDeviceMemoryProperties *memory) {
    *memory = (VkPhysicalDeviceMemoryProperties){.memoryTypeCount = 1, .memoryHeapCount = 1};
    memory->memoryTypes[0].propertyFlags = 0xf;
    memory->memoryHeaps[0].size = 1ull << 32;
}

#define BEGINS(prefix) !strncmp(name, prefix, strlen(prefix))

static void *device_lookup(VkDevice device, const char *name) {
    void *found = real_device_lookup(device, name);
    int is_real = BEGINS("vkCreateShaderModule") || BEGINS("vkCreateDescriptorSetLayout") || BEGINS("vkCreatePipelineLayout")
        || BEGINS("vkCreateComputePipelines") || BEGINS("vkGetDeviceQueue");
    if (!found || is_real) return found;
    if (BEGINS("vkCreate")) return create;
    if (BEGINS("vkGetBufferMemoryRequirements") || BEGINS("vkGetImageMemoryRequirements")) return requirements;
    if (BEGINS("vkAllocateMemory")) return allocate;
    if (BEGINS("vkAllocateCommandBuffers")) return allocate_commands;
    if (BEGINS("vkMapMemory")) return map;
    return BEGINS("vkGetSemaphoreCounterValue") ? (void *)finished : succeed;
}

PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance instance, const char *name) {
    // Deep binding keeps the loader's calls to its own entry point from coming back here.
    PFN_vkGetInstanceProcAddr real_lookup = dlsym(dlopen(REAL_LOADER, RTLD_NOW | RTLD_DEEPBIND), "vkGetInstanceProcAddr");
    void *found = real_lookup(instance, name);
    if (!strcmp(name, "vkGetPhysicalDeviceMemoryProperties")) return (PFN_vkVoidFunction)one_heap;
    if (strcmp(name, "vkGetDeviceProcAddr")) return found;
    real_device_lookup = found;
    return (PFN_vkVoidFunction)device_lookup;
}
