"""Django settings. Whatever differs between installations comes from the environment (docs/server.md)."""

import os
from datetime import timedelta
from pathlib import Path
from typing import Any

from acoustics.environment import mail_settings, open_data_folder, read_environment

_environment = read_environment(os.environ)
_package = Path(__file__).resolve().parent

# A wheel carries templates/ and static/ inside the package; a checkout has them at its root.
BASE_DIR = _package / "bundled" if (_package / "bundled").is_dir() else _package.parent
DATA_DIR = _environment.data
SECRET_KEY = open_data_folder(_environment)
DEBUG = _environment.debug

INSTALLED_APPS = [
    "acoustics.accounts",
    "acoustics.operations",
    "acoustics.projects",
    "catalog",
    "reports",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "django_htmx",
    "django_tasks",
    "django_tasks_db",
    "simple_history",
]

MIDDLEWARE = [
    "acoustics.middleware.health_check",
    "django.middleware.security.SecurityMiddleware",
    "acoustics.middleware.content_security_policy",
    "acoustics.middleware.explain_mishaps",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "acoustics.accounts.middleware.SignInRequiredMiddleware",
    "acoustics.projects.screens.up_to_date.UpToDateMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "acoustics.urls"
WSGI_APPLICATION = "acoustics.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]

# Storage

_sqlite = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": DATA_DIR / "flankwise.sqlite3",
    "CONN_MAX_AGE": 300,
    "OPTIONS": {
        # Readers never wait for a writer, and an acknowledged save is on the disk.
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        # Writers queue at BEGIN, where the timeout applies, instead of failing half-way.
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    },
}
DATABASES: dict[str, dict[str, Any]] = {"default": _environment.database_url or _sqlite}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}

# No URL maps to this folder: a view hands a file over after it has checked who is asking.
MEDIA_ROOT = DATA_DIR / "files"
MEDIA_URL = "/files/"
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000

# Pages that the next PDF may reuse. They are outside MEDIA_ROOT, and so in no backup.
PRINTED_PAGES_ROOT = DATA_DIR / "printed-pages"
PRINT_IN_PROCESS = False

STATIC_URL = "/static/"
STATIC_ROOT = DATA_DIR / "static"
STATICFILES_DIRS = [BASE_DIR / "static"]
STATICFILES_FINDERS = [
    "django.contrib.staticfiles.finders.FileSystemFinder",
    "django.contrib.staticfiles.finders.AppDirectoriesFinder",
    "acoustics.staticfiles.PlotlyFinder",
]
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "acoustics.staticfiles.CollectedStorage"},
}
WHITENOISE_USE_FINDERS = DEBUG

# Signing in

LOGIN_URL = "accounts:sign-in"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = LOGIN_URL
PASSWORD_RESET_TIMEOUT = 24 * 3600
CSRF_FAILURE_VIEW = "acoustics.accounts.middleware.csrf_failure"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "acoustics.accounts.sessions.UserBackend"]
SESSION_ENGINE = "acoustics.accounts.sessions"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
# Name and address together, so that one person's typing errors do not lock out an office.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_CALLABLE = "acoustics.accounts.views.entry.locked_out"
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = AXES_VERBOSE = False

# Serving

PUBLIC_URL = _environment.url.geturl() if _environment.url else ""
SERVER_HOST = _environment.host
SERVER_PORT = _environment.port
SERVER_THREADS = _environment.threads
TRUSTED_PROXIES = _environment.proxies
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
if _environment.url:
    _host = _environment.url.hostname or ""
    ALLOWED_HOSTS.append(f"[{_host}]" if ":" in _host else _host)
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]

# Behind a proxy, `flankwise serve` takes the scheme and the client's address from X-Forwarded-*.
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _environment.https
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _environment.https
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if _environment.https else 0
SECURE_SSL_HOST = _environment.url.netloc if _environment.url else None

EMAIL_CONFIGURED = _environment.email_url is not None
if _environment.email_url:
    EMAIL_HOST, EMAIL_PORT, EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = mail_settings(_environment.email_url)
    EMAIL_USE_TLS = _environment.email_url.scheme == "smtp+tls"
    EMAIL_USE_SSL = _environment.email_url.scheme == "smtps"
    EMAIL_TIMEOUT = 15
    DEFAULT_FROM_EMAIL = _environment.email_from

LANGUAGE_CODE = "en"
USE_I18N = False
TIME_ZONE = _environment.time_zone

# With DEBUG off Django would only mail its errors. Here they go to standard error.
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "filters": {"mishaps": {"()": "acoustics.mishaps.ExplainInLog"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain", "filters": ["mishaps"]}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "fontTools": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
        "weasyprint": {"level": "ERROR"},
    },
}
