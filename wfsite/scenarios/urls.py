from django.urls import include, path

from wfsite.scenarios import api, calculations_api, comments

of_a_scenario = [
    path("", api.ScenarioView.as_view()),
    path("restore/", api.RestoreScenarioView.as_view()),
    path("duplicate/", api.DuplicateView.as_view()),
    path("turbines/", api.TurbinesView.as_view()),
    path("revert/", api.RevertView.as_view()),
    path("comments/", comments.CommentsView.as_view()),
    path("evaluation/", calculations_api.EvaluationView.as_view()),
    path("wind-rose/", calculations_api.WindRoseView.as_view()),
    path("buildable-area/", calculations_api.BuildableAreaView.as_view()),
    path("export/<str:name>", calculations_api.ExportView.as_view()),
]

urlpatterns = [
    path("projects/<int:project_id>/scenarios/", api.ScenariosView.as_view()),
    path("scenarios/<int:scenario_id>/", include(of_a_scenario)),
    path("comments/<int:comment_id>/", comments.CommentView.as_view()),
]
