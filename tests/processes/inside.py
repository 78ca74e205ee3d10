"""The other end of `Stack.call`."""

import functools
import pickle
import sys
from contextlib import redirect_stdout
from unittest import mock

import django
from django.contrib.auth.hashers import make_password

if __name__ == "__main__":
    django.setup()
    function, arguments, keywords = pickle.load(sys.stdin.buffer)
    # Made-up people share a password, and the real hasher takes a third of a second each time.
    hash_once = mock.patch(
        "django.contrib.auth.base_user.make_password", functools.cache(make_password)
    )
    with hash_once, redirect_stdout(sys.stderr):
        result = function(*arguments, **keywords)
    pickle.dump(result, sys.stdout.buffer)
