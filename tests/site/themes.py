"""Showing a page in each theme."""

from playwright.sync_api import expect


def in_each_theme(page):
    for theme in ("light", "dark"):
        page.emulate_media(color_scheme=theme)
        expect(page.locator("html")).to_have_attribute("data-mantine-color-scheme", theme)
        yield theme
