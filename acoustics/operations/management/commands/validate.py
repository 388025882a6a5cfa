from typing import Any

from django.core.management.base import BaseCommand, CommandError

from acoustics.operations.validation.page import topics, validation_page


class Command(BaseCommand):
    help = "Recalculate the published examples and print them beside our results, as Markdown."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        found = topics()
        self.stdout.write(validation_page(found))
        if missed := [row.what for topic in found for row in topic.comparisons if not row.holds]:
            raise CommandError(f"Outside their bounds: {'; '.join(missed)}")
