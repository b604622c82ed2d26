# stop-id; latitude; longitude
1; 47; 8
2; 47.1; 8
3; 47.2; 8
4; 47.1; 8.1
