"""The product's addresses, and two stock viewsets that give the same welds through nested serializers."""

from django.urls import path
from rest_framework.pagination import PageNumberPagination
from rest_framework.viewsets import ReadOnlyModelViewSet

from inspections.welds.api import WeldSerializer
from inspections.welds.models import Weld
from inspections.welds.queries import listed_welds
from qa_project import urls


class Pages(PageNumberPagination):
    page_size = 50


class Stock(ReadOnlyModelViewSet):
    queryset = Weld.objects.order_by("pk")
    serializer_class = WeldSerializer
    pagination_class = Pages


class Prefetching(Stock):
    queryset = listed_welds().order_by("pk")


urlpatterns = [
    *urls.urlpatterns,
    path("stock/", Stock.as_view({"get": "list"})),
    path("prefetching/", Prefetching.as_view({"get": "list"})),
]
