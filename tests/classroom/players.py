"""A class played through its routes, as the screens play it."""

import secrets
import time

from hypothesis import strategies as st

from harness.client import fetch
from simcore.classroom.game import Game
from simcore.classroom.settings import ClassSettings

PRICES = {"reward": 10, "task_cost": 4, "penalty": 3}
LETTERS = {"w": "work", "c": "cheat"}


def new_token():
    return secrets.token_hex(16)


def through(client):
    """`post(name, body)` for Flask's test client, giving the status and the JSON."""

    def post(name, body):
        reply = client.post(f"/api/classroom/{name}", json=body)
        return reply.status_code, reply.json

    return post


def over_http(address):
    """The same for a real server. As a screen does, it asks again while the server is busy."""

    def post(name, body):
        while (reply := fetch(f"{address}/api/classroom/{name}", body)).status in (202, 429):
            time.sleep(0.2)
        return reply.status, reply.json()

    return post


def game(*moves, seed=1, **chosen):
    """A game with no server. Its seats are Seat 0, Seat 1 and so on."""
    seats = tuple(f"Seat {k}" for k in range(max(map(len, moves))))
    return Game(ClassSettings.from_dict(PRICES | chosen), seed, seats, moves)


@st.composite
def growing_classes(draw):
    sizes = sorted(draw(st.lists(st.integers(1, 20), min_size=2, max_size=8)))
    return [draw(st.text("wwwcc- ", min_size=size, max_size=size)) for size in sizes]


class Screen:
    def __init__(self, post, code=None):
        self.post, self.code, self.token = post, code, new_token()

    def attempt(self, name, **question):
        return self.post(name, {"code": self.code, "token": self.token} | question)

    def ask(self, name, **question):
        status, reply = self.attempt(name, **question)
        assert status == 200, reply
        return reply


class Phone(Screen):
    def view(self):
        return self.ask("seat")

    def move(self, move, round):
        return self.ask("move", move=move, round=round)


class Lecturer(Screen):
    """Opens a class, which that many phones join."""

    def __init__(self, post, phones=0, **settings):
        super().__init__(post)
        self.code = self.ask("new", settings=settings)["code"]
        self.phones = []
        for _ in range(phones):
            self.let_in()

    def let_in(self):
        phone = Phone(self.post, self.code)
        phone.ask("join")
        self.phones.append(phone)
        return phone

    def view(self):
        return self.ask("screen")

    def press(self, action, **question):
        return self.ask("control", action=action, **question)

    def play(self, *rounds):
        """Each round has a letter for each phone: w works, c cheats, and any other is silent."""
        number = self.press("start")["round"]
        for letters in rounds:
            number += 1
            for phone, letter in zip(self.phones, letters, strict=False):
                if letter in LETTERS:
                    phone.move(LETTERS[letter], number)
            self.press("play", round=number)
        return self

    def show_on(self, page, site=""):
        """Open this lecturer's screen in a browser."""
        page.goto(f"{site}/healthz")
        kept = [f"trustpool-lecturer-{self.code}", self.token]
        page.evaluate("([key, token]) => localStorage.setItem(key, token)", kept)
        page.goto(f"{site}/class?code={self.code}")
        return page
