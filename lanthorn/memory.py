"""The most memory that this process has ever held."""

import sys

if sys.platform == "win32":
    import ctypes

    class _Counters(ctypes.Structure):
        """PROCESS_MEMORY_COUNTERS. The first of its sizes is the peak working set."""

        _fields_ = (("cb", ctypes.c_uint32), ("faults", ctypes.c_uint32), ("sizes", ctypes.c_size_t * 8))

    def peak_megabytes() -> int:
        counters, this_process = _Counters(), ctypes.c_void_p(-1)
        ctypes.windll.psapi.GetProcessMemoryInfo(
            this_process, ctypes.byref(counters), ctypes.sizeof(counters)
        )
        return int(counters.sizes[0]) >> 20

elif sys.platform == "linux":

    def peak_megabytes() -> int:
        """Here `ru_maxrss` would count the memory of the process that started us."""
        try:
            with open("/proc/self/status", "rb") as status:
                return int(status.read().partition(b"VmHWM:")[2].split()[0]) >> 10
        except (OSError, IndexError):
            return 0

else:
    import resource

    def peak_megabytes() -> int:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> (20 if sys.platform == "darwin" else 10)
