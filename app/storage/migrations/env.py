"""Run by Alembic, inside the transaction and lock that `app.storage.database` holds."""

from alembic import context

context.configure(
    connection=context.config.attributes["connection"],
    version_table="trustpool_schema",  # the database may be shared with another application
)
context.run_migrations()
