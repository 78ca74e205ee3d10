"""One loop in each process that does the reading for all of its open streams."""

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import Context
from enum import Enum
from itertools import islice
from typing import TypeVar

from django.db import connection

from . import bell
from .lookout import Lookout, News
from .viewers import Credential, Viewer, identify

logger = logging.getLogger(__name__)

LOOK_SECONDS = 1.0
BEAT_SECONDS = 4.0
RECHECK_SECONDS = 10.0
# Streams checked between two looks at the log, so that a crowd arriving delays no change.
BATCH = 50

T = TypeVar("T")


class Message(Enum):
    """All that a stream ever says. A page fetches what changed with its own permissions."""

    HELLO = b"retry: 2000\nevent: hello\ndata:\n\n"
    CHANGE = b"event: change\ndata:\n\n"
    BEAT = b"event: beat\ndata:\n\n"
    DENIED = b"event: denied\ndata:\n\n"
    CLOSE = b""


class Stream:
    __slots__ = ("_ready", "_unsent", "credential", "owed", "viewer")

    def __init__(self, credential: Credential) -> None:
        self.credential = credential
        self.viewer: Viewer | None = None
        # Private news waits until access has been checked again.
        self.owed = False
        self._unsent: list[Message] = []
        self._ready = asyncio.Event()

    def put(self, message: Message) -> None:
        # Repeats collapse, so a reader that has stalled costs no more memory than any other.
        if message not in self._unsent:
            self._unsent.append(message)
        self._ready.set()

    async def get(self) -> Message:
        while not self._unsent:
            self._ready.clear()
            await self._ready.wait()
        return self._unsent.pop(0)


class Hub:
    """Serves the streams of one event loop, from the first one's arrival until `close`."""

    def __init__(self) -> None:
        self.streams: set[Stream] = set()
        self.loop = asyncio.get_running_loop()
        self._unchecked: dict[Stream, None] = {}
        self._lookout = Lookout()
        self._woken = asyncio.Event()
        self._reader = ThreadPoolExecutor(max_workers=1, thread_name_prefix="board-hub")
        self._next_beat = self.loop.time() + BEAT_SECONDS
        self._next_recheck = self.loop.time() + RECHECK_SECONDS
        self._failing = False
        self._tasks = [
            self.loop.create_task(work, context=Context())
            for work in (self._run(), bell.listen(self._woken.set))
        ]
        bell.local_listeners.add(self._wake_from_any_thread)

    def add(self, stream: Stream) -> None:
        self.streams.add(stream)
        self._unchecked[stream] = None
        self._woken.set()

    def remove(self, stream: Stream) -> None:
        self.streams.discard(stream)
        self._unchecked.pop(stream, None)

    def close(self) -> None:
        bell.local_listeners.discard(self._wake_from_any_thread)
        for task in self._tasks:
            task.cancel()
        self._reader.shutdown(wait=False, cancel_futures=True)
        self.hang_up()

    def hang_up(self) -> None:
        for stream in self.streams:
            stream.put(Message.CLOSE)

    def _wake_from_any_thread(self) -> None:
        with suppress(RuntimeError):  # The loop closed a moment ago.
            self.loop.call_soon_threadsafe(self._woken.set)

    async def _run(self) -> None:
        while True:
            self._woken.clear()
            try:
                self._tell(await self._read(self._lookout.look))
                # The streams write first, so as not to share the interpreter with the next read.
                await asyncio.sleep(0)
                await self._check_access()
            except Exception:
                if not self._failing:
                    logger.exception("Live pages cannot be kept up to date")
                self._failing = True
                # Hanging up makes each page ask for itself, and say so if it gets no answer.
                self.hang_up()
                await asyncio.sleep(LOOK_SECONDS)
                continue
            self._failing = False
            self._keep_time()
            if not self._unchecked:
                with suppress(TimeoutError):
                    async with asyncio.timeout_at(
                        min(self.loop.time() + LOOK_SECONDS, self._next_beat)
                    ):
                        await self._woken.wait()

    async def _read(self, query: Callable[[], T]) -> T:
        def read_and_let_go() -> T:
            try:
                return query()
            finally:
                connection.close()

        return await self.loop.run_in_executor(self._reader, read_and_let_go)

    def _tell(self, news: News) -> None:
        if not any(news):
            return
        for stream in self.streams:
            if stream.viewer is None:
                continue
            if not news.boards.isdisjoint(stream.viewer.boards):
                stream.put(Message.CHANGE)
            elif not news.organizations.isdisjoint(stream.viewer.confidants):
                stream.owed = True
                self._unchecked[stream] = None

    async def _check_access(self) -> None:
        batch = list(islice(self._unchecked, BATCH))
        if not batch:
            return
        credentials = {stream.credential for stream in batch}
        viewers = await self._read(lambda: identify(credentials))
        for stream in batch:
            self._unchecked.pop(stream, None)
            before, viewer = stream.viewer, viewers.get(stream.credential)
            if viewer is None:
                stream.put(Message.DENIED)
            elif before is None:
                stream.put(Message.HELLO)
            elif viewer != before or stream.owed:
                stream.put(Message.CHANGE)
            stream.viewer, stream.owed = viewer, False

    def _keep_time(self) -> None:
        """A beat follows a good look at the log, so it means "nothing you see has changed"."""
        now = self.loop.time()
        if now >= self._next_beat:
            self._next_beat = now + BEAT_SECONDS
            for stream in self.streams:
                if stream.viewer:
                    stream.put(Message.BEAT)
        if now >= self._next_recheck:
            self._next_recheck = now + RECHECK_SECONDS
            self._unchecked.update(dict.fromkeys(self.streams))
