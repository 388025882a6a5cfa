"""What people do in several of these tests."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.db import connection
from django.test import Client
from django.urls import reverse

from tests.conftest import PASSWORD

NEW_PASSWORD = "quiet party wall"


def sign_in(name, password=PASSWORD, *, address="127.0.0.1", route="accounts:sign-in"):
    return Client().post(reverse(route), {"username": name, "password": password}, REMOTE_ADDR=address)


def is_signed_in(client):
    return client.get(reverse("accounts:profile")).status_code == 200


def join(link, username="noor", **fields):
    passwords = {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD}
    return Client().post(link, {"username": username, **passwords, **fields})


def reset_works(link):
    client = Client()
    opened = client.get(link)
    if opened.status_code == 302:
        client.post(opened.url, {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD})
    return is_signed_in(client)


def at_once(action, arguments):
    """The results of calling the action with each argument, on a thread and connection each."""
    start = Barrier(len(arguments))

    def run(argument):
        start.wait()
        try:
            return action(argument)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(arguments)) as pool:
        return list(pool.map(run, arguments))
