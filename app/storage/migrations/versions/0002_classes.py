"""Create the tables of classes."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "classes",
        sa.Column("code", sa.String(16), primary_key=True),
        sa.Column("token_hash", sa.String(64)),
        sa.Column("seed", sa.BigInteger),
        sa.Column("created_at", sa.Double, nullable=False),
        sa.Column("entries", sa.Integer, nullable=False),
    )
    op.create_index("ix_classes_token_hash", "classes", ["token_hash"], unique=True)
    op.create_index("ix_classes_created_at", "classes", ["created_at"])
    op.create_table(
        "class_entries",
        sa.Column("code", sa.String(16), primary_key=True),
        sa.Column("place", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("at", sa.Double, nullable=False),
        sa.Column("kind", sa.String(16), nullable=False),
        sa.Column("seat", sa.Integer),
        sa.Column("value", sa.Text, nullable=False),
    )
