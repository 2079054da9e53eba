"""System calls, as name:x86-64:AArch64, numbered as in the kernel's unistd.h."""

# They act on the process itself, or on files that Landlock guards.
HARMLESS = """
    read:0:63 write:1:64 close:3:57 stat:4: fstat:5:80 lstat:6: poll:7: lseek:8:62 mmap:9:222
    mprotect:10:226 munmap:11:215 brk:12:214 rt_sigaction:13:134 rt_sigprocmask:14:135
    rt_sigreturn:15:139 pread64:17:67 pwrite64:18:68 readv:19:65 writev:20:66 access:21:
    pipe:22: select:23: sched_yield:24:124 mremap:25:216 msync:26:227 madvise:28:233 dup:32:23
    dup2:33: pause:34: nanosleep:35:101 getitimer:36:102 alarm:37: setitimer:38:103
    getpid:39:172 exit:60:93 wait4:61:260 uname:63:160 fsync:74:82 fdatasync:75:83
    ftruncate:77:46 getdents:78: getcwd:79:17 chdir:80:49 fchdir:81:50 rename:82: mkdir:83:
    rmdir:84: unlink:87: readlink:89: umask:95:166 gettimeofday:96:169 getrlimit:97:163
    getrusage:98:165 sysinfo:99:179 times:100:153 getuid:102:174 getgid:104:176 geteuid:107:175
    getegid:108:177 getppid:110:173 getpgrp:111: getgroups:115:158 getresuid:118:148
    getresgid:120:150 rt_sigpending:127:136 rt_sigtimedwait:128:137 rt_sigsuspend:130:133
    sigaltstack:131:132 statfs:137:43 fstatfs:138:44 sched_get_priority_max:146:125
    sched_get_priority_min:147:126 arch_prctl:158: gettid:186:178 time:201: futex:202:98
    sched_getaffinity:204:123 getdents64:217:61 set_tid_address:218:96 restart_syscall:219:128
    fadvise64:221:223 clock_gettime:228:113 clock_getres:229:114 clock_nanosleep:230:115
    exit_group:231:94 epoll_wait:232: epoll_ctl:233:21 mkdirat:258:34 newfstatat:262:79
    unlinkat:263:35 renameat:264:38 readlinkat:267:78 faccessat:269:48 pselect6:270:72
    ppoll:271:73 set_robust_list:273:99 epoll_pwait:281:22 eventfd2:290:19 epoll_create1:291:20
    dup3:292:24 pipe2:293:59 getcpu:309:168 renameat2:316:276 getrandom:318:278
    membarrier:324:283 statx:332:291 rseq:334:293 faccessat2:439:439
"""

# For the process that becomes Octave. Octave's own `exec` uses execve, which stays refused. Native
# code could call this one, but Landlock lets it run only Octave or the loader, confined as before.
BECOMING_A_PROGRAM = "execveat:322:281"

# Landlock does not guard these. They report success and do nothing, so that copying a file works.
IGNORED = """
    chmod:90: fchmod:91:52 fchmodat:268:53 utime:132: utimes:235: utimensat:280:88 flock:73:32
"""

# Callers fall back to an older call when these seem not to exist.
UNSUPPORTED = """
    clone3:435:435 openat2:437:437 close_range:436:436 sendfile:40:71 copy_file_range:326:285
"""

# Allowed for some arguments.
CONDITIONAL = """
    open:2: openat:257:56 clone:56:220 kill:62:129 tgkill:234:131 prlimit64:302:261 fcntl:72:25
    ioctl:16:29
"""


def numbers(table: str, column: int) -> dict[str, int]:
    rows = (entry.split(":") for entry in table.split())
    return {row[0]: int(row[column]) for row in rows if row[column]}
