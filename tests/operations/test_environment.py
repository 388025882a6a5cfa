import pytest

from acoustics.environment import SettingsError, open_data_folder, read_environment

SECRET = "0123456789abcdef" * 4


def read(**variables):
    return read_environment({f"FLANKWISE_{name}": value for name, value in variables.items()})


def test_the_defaults_are_those_of_a_laptop():
    environment = read()
    assert (environment.host, environment.debug, environment.proxies) == ("127.0.0.1", False, 0)
    assert environment.database_url is None


def test_the_public_address_is_written_as_browsers_send_it():
    environment = read(URL="https://Flankwise.Example.com:443/", SECRET_KEY=SECRET)
    assert (environment.url.geturl(), environment.proxies) == ("https://flankwise.example.com", 1)


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"URL": "https://example.com"}, "FLANKWISE_SECRET_KEY must be set on a server"),
        ({"URL": "https://example.com/app", "SECRET_KEY": SECRET}, "FLANKWISE_URL must look like"),
        ({"URL": "https://example.com", "SECRET_KEY": SECRET, "DEBUG": "1"}, "FLANKWISE_DEBUG must be off"),
        ({"URL": "https://example.com", "SECRET_KEY": SECRET, "PROXIES": "0"}, "FLANKWISE_PROXIES must be 1"),
        ({"SECRET_KEY": "short"}, "at least 50 random characters"),
        ({"DATABASE_URL": "mysql://localhost/flankwise"}, "must look like postgresql://"),
        ({"DATABSE_URL": "postgresql://localhost/flankwise"}, "Did you mean FLANKWISE_DATABASE_URL"),
        ({"EMAIL_URL": "smtp://localhost"}, "FLANKWISE_EMAIL_FROM must be set"),
        ({"HOST": "everywhere"}, "FLANKWISE_HOST must be an IP address"),
        ({"PORT": "70000"}, "FLANKWISE_PORT must be a whole number from 0 to 65535"),
        ({"TIME_ZONE": "Toronto"}, "must name a time zone"),
    ],
)
def test_a_wrong_variable_is_named(variables, message):
    with pytest.raises(SettingsError, match=message):
        read(**variables)


def test_all_faults_are_told_at_once_and_no_value_is_repeated():
    with pytest.raises(SettingsError) as raised:
        read(DATABASE_URL="postgresql://ada:hunter2/x@localhost/flankwise", THREADS="0")
    assert len(str(raised.value).splitlines()) == 2
    assert "hunter2" not in str(raised.value)


def test_each_data_folder_makes_and_keeps_its_own_secret(tmp_path):
    first, again, other = (open_data_folder(read(DATA=str(tmp_path / name))) for name in "aab")
    assert first == again != other
