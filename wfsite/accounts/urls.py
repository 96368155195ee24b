from django.urls import path

from wfsite.accounts import session_api, teams_api

urlpatterns = [
    path("session/", session_api.SessionView.as_view()),
    path("session/password/", session_api.PasswordView.as_view()),
    path("password-reset/", session_api.PasswordResetView.as_view()),
    path("password-reset/confirm/", session_api.PasswordResetConfirmView.as_view()),
    path("tokens/", session_api.TokensView.as_view()),
    path("tokens/<int:token_id>/", session_api.TokenView.as_view()),
    path("teams/", teams_api.TeamsView.as_view()),
    path("teams/<int:team_id>/", teams_api.TeamView.as_view()),
    path("teams/<int:team_id>/members/<int:user_id>/", teams_api.MemberView.as_view()),
    path("teams/<int:team_id>/invitations/", teams_api.InvitationsView.as_view()),
    path("invitations/<int:invitation_id>/", teams_api.InvitationView.as_view()),
    path("join/<slug:secret>/", teams_api.JoinView.as_view()),
]
