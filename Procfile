web: gunicorn app.wsgi:server --config python:app.hosting.gunicorn_config
